import html
import re

import pytest
from streamlit.components.v2.component_manager import BidiComponentManager
from streamlit.runtime.scriptrunner.script_cache import ScriptCache
from streamlit.testing.v1 import AppTest, app_test, local_script_runner

from srgm_dashboard import paths
from srgm_dashboard.web import navigation, state

UNSPEAKABLE = re.compile(r"\b(nan|inf|infinity)\b|\b(None|NaN|NaT)\b|\de[+-]\d|Traceback")
COMPILED = ScriptCache()


class Dashboard:
    """The dashboard on one page, without a browser. `app` is Streamlit's AppTest."""

    def __init__(self, page, release=None, address=None):
        self.app = AppTest.from_file(str(paths.SHELL), default_timeout=120)
        # We use no components, and looking for them reads every installed package's metadata.
        self.app._bidi_component_manager = BidiComponentManager()
        if address:
            self.app.query_params["release"] = address
        if release:
            self.app.session_state[state.RELEASE] = release
        self.go(page)

    def go(self, page):
        self.app.switch_page(str(navigation.script(page))).run()
        return self

    def view(self, name):
        self.app.main.segmented_control[0].set_value(name).run()
        return self

    def show(self, name):
        """Choose a chart from the menu under a view."""
        return self.enter("selectbox", "Show", name)

    def every_view(self):
        """Yield the text of each view of this page, and of each chart in the first one's menu."""
        yield self.text
        for menu in [box for box in self.app.main.selectbox if box.label == "Show"]:
            for name in menu.options:
                yield self.show(name).text
        for control in self.app.main.segmented_control[:1]:
            for name in control.options[1:]:
                yield self.view(name).text

    def widget(self, kind, label):
        return next(item for item in getattr(self.app, kind) if label in item.label)

    def enter(self, kind, label, value):
        self.widget(kind, label).set_value(value).run()
        return self

    def click(self, label):
        self.widget("button", label).click().run()
        return self

    def upload(self, name, content):
        self.app.file_uploader[0].set_value((name, content.encode(), "text/csv")).run()
        return self

    @property
    def release(self):
        return self.app.session_state[state.RELEASE]

    @property
    def text(self):
        """All the words on the page. Fails on an exception, or on a word no user should see."""
        assert not self.app.exception, [(e.message, e.stack_trace) for e in self.app.exception]
        parts = [re.sub(r"<[^>]*>", " ", item.proto.body) for item in self.app.main.get("html")]
        for kind in ("markdown", "caption", "text", "warning", "error", "info", "subheader"):
            parts += [item.value for item in self.app.get(kind)]
        parts += [item.value.to_csv(float_format="%f") for item in self.app.dataframe]
        text = re.sub(r"[ \t]+", " ", html.unescape("\n".join(parts)))
        assert not UNSPEAKABLE.search(text), text
        return text


@pytest.fixture
def dashboard(monkeypatch):
    """As a server does, compile each page once. And wait for a run, where AppTest would poll."""
    poll = local_script_runner.require_widgets_deltas

    def wait(runner, timeout):
        runner._script_thread.join(timeout)
        poll(runner, 1)

    monkeypatch.setattr(local_script_runner, "require_widgets_deltas", wait)
    for module in (app_test, local_script_runner):
        monkeypatch.setattr(module, "ScriptCache", lambda: COMPILED)
    return Dashboard
