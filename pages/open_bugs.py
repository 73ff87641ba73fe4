import streamlit as st

from srgm_dashboard.present.open_bugs import blocking, sentences
from srgm_dashboard.release import forecast_cache, samples
from srgm_dashboard.web import elements
from srgm_dashboard.web.open_bugs import views

release = elements.start("open_bugs", samples.WITH_BUGS)
assessment = forecast_cache.assessment(release)
backlog = assessment.forecast.backlog
if backlog is None:
    elements.needs(sentences.MISSING, samples.WITH_BUGS)
    st.stop()

today = sentences.today_line(backlog.ledger)
shown = views.available(release, backlog.ledger)
lead, *more = [blocking.sentence(assessment), today] if "Blocking bugs" in shown else [today]
elements.answer(lead)
elements.note(" ".join([*more, *sentences.notes(assessment)]))
if warnings := sentences.warnings(assessment):
    elements.notice(" ".join(warnings), "warning")
view = elements.views("open_bugs", list(shown))
shown.get(view, shown["Forecast"])(release, backlog.ledger)
elements.method(sentences.METHOD)
