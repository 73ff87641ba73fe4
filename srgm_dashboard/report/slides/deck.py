"""An empty 16:9 presentation, and its bytes."""

import io
from datetime import UTC, datetime
from typing import Any

from pptx import Presentation
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls, qn
from pptx.util import Emu, Pt

from srgm_dashboard import __version__
from srgm_dashboard.report import printable

WIDTH, HEIGHT = 960, 540
"""In points."""


def new(title: str) -> Any:
    deck = Presentation()
    deck.slide_width, deck.slide_height = Pt(WIDTH), Pt(HEIGHT)
    # The library's template says "screen4x3". No named type has this size.
    deck.element.find(qn("p:sldSz")).set("type", "custom")
    about, now = deck.core_properties, datetime.now(UTC)
    about.title, about.comments = printable.line(title)[:255], ""
    about.author = about.last_modified_by = f"srgm {__version__}"
    about.created = about.modified = now
    # Its placeholders are those of 4:3, which would misplace the text of slides added later.
    for layout in (deck.slide_master, *deck.slide_layouts):
        for shape in layout.placeholders:
            if shape._element.spPr.xfrm is not None:
                shape.left, shape.width = Emu(shape.left * 4 // 3), Emu(shape.width * 4 // 3)
    return deck


def saved(deck: Any) -> bytes:
    # The library adds a notes master without listing it, as the format requires.
    for name, link in deck.part.rels.items():
        if link.reltype == RELATIONSHIP_TYPE.NOTES_MASTER:
            listed = f'<p:notesMasterId r:id="{name}"/>'
            deck.element.find(qn("p:sldMasterIdLst")).addnext(
                parse_xml(f"<p:notesMasterIdLst {nsdecls('p', 'r')}>{listed}</p:notesMasterIdLst>")
            )
    buffer = io.BytesIO()
    deck.save(buffer)
    return buffer.getvalue()
