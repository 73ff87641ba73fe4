import streamlit as st

from srgm_dashboard.present.open_bugs import sentences
from srgm_dashboard.release import forecast_cache, samples
from srgm_dashboard.web import elements
from srgm_dashboard.web.open_bugs import views

release = elements.start("open_bugs", samples.WITH_BUGS)
assessment = forecast_cache.assessment(release)
backlog = assessment.forecast.backlog
if backlog is None:
    elements.needs(sentences.missing(release), samples.WITH_BUGS)
    st.stop()

elements.answer(sentences.today_line(backlog.ledger))
elements.warnings(sentences.warnings(assessment))
if notes := sentences.notes(assessment):
    elements.note(" ".join(notes))
shown = views.available(release, backlog.ledger)
view = elements.views("open_bugs", list(shown))
shown.get(view, shown["Forecast"])(release, backlog.ledger)
elements.method(sentences.METHOD)
