"""What headers and values mean, in the languages of the common trackers.

Words are written without accents. One that ends in * also matches longer words, and Chinese,
Japanese and Korean words match anywhere.
"""

import re
import unicodedata
from functools import lru_cache

_LONGEST_HEADER = 120


@lru_cache(maxsize=8192)
def fold(text: str) -> str:
    """Lower case words without accents or punctuation: "createdAt" is "created at"."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text[:_LONGEST_HEADER])
    letters = unicodedata.normalize("NFKD", spaced.casefold())
    bare = unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", letters))
    return " ".join(re.findall(r"[^\W_]+|[#%]", bare.replace("ł", "l").replace("ı", "i")))


class Words:
    def __init__(self, listing: str) -> None:
        parts = []
        for word in (entry.strip() for entry in listing.split(",")):
            stem = re.escape(fold(word)) + (r"\w*" if word.endswith("*") else "")
            parts.append(stem if word[0] >= "\u3000" else rf"(?<!\w){stem}(?!\w)")
        self.pattern = re.compile("|".join(parts))

    def within(self, text: str) -> bool:
        return self.pattern.search(fold(text)) is not None

    def equal(self, text: str) -> bool:
        return self.pattern.fullmatch(fold(text)) is not None


UNITS = {
    "week": Words(
        "week*, wk, wks, w, cw, kw, isoweek, woche*, kalenderwoche, testwoche, semaine*, sem, "
        "semana*, settiman*, vecka, uge, uke, viikko, tydzien, tyden, hafta, недел*, 週, 周, 주차"
    ),
    "day": Words("day, days, daily, tag, tage, jour, jours, dia, dias, giorn*, dag, dzien, день"),
    "month": Words("month*, monat*, mois, mes, meses, mese, maand, miesiac, месяц, 月"),
    "quarter": Words("quarter*, quartal, trimestre, q"),
    "sprint": Words("sprint*, iteration*, спринт"),
    "hour": Words("hour*, hr, hrs, h, stunde*, std, heure*, hora*, ore, uur, час*"),
    "minute": Words("minut*, min, mins"),
    "second": Words("second*, sec, secs, sekunde*, 秒"),
    "year": Words("year*, jahr, annee, ano, anno, год"),
}
PERIOD = Words(
    "period*, interval*, zeitraum, okres, период, row labels, zeilenbeschriftungen, "
    "etiquettes de lignes, etiquetas de fila, cycle, build, 期間"
)
TIME = Words("t, time, times, zeit, temps, tiempo, tempo, время, 時間, 时间")
LENGTH = Words("length, duration, dauer, duree, duracion")
DATE = Words("date, dates, datum, fecha, data, дата, timestamp, 日付, 日期, 날짜")
ENDING = Words("end, ending, ended, until, to, as of, w e, ende, bis, fin, hasta, stichtag")
STARTING = Words("start*, begin*, commencing, from, w c, von, ab, debut, inicio, desde")

FAILURE = Words(
    "fail*, fault*, defect*, bug*, error*, problem*, incident*, issue*, ticket*, crash*, fc, cfc, "
    "fehler*, ausfall*, mangel, anomali*, defaut*, defaillance*, erreur*, panne*, bogue*, "
    "fallo*, falla*, falha*, erro, erros, defeito*, incidencia*, difett*, guast*, fout*, "
    "storing*, fel, fejl, feil, virhe*, bled*, blad, usterk*, chyb*, hata*, ошиб*, отказ*, "
    "дефект*, сбо*, баг*, 不具合, 障害, 故障, バグ, 欠陥, 缺陷, 错误, 錯誤, 결함, 버그, 오류"
)
FOUND = Words(
    "found, new, opened, created, reported, detected, raised, discovered, submitted, arrivals, "
    "incoming, inflow, logged, neu, neue, gefunden*, gemeldet*, nouveau*, nouvelle*, trouve*, "
    "detecte*, nuevo*, nueva*, encontrad*, novo*, nuov*, nieuw*, новы*, найден*, 新規, 新增, 発見"
)
COUNT = Words(
    "count, counts, n, freq*, anzahl, nombre, cantidad, quantidade, количество, 件数, 数量"
)
NOT_FOUND = Words(
    "closed, open, fixed, fixes, resolved, backlog, remaining, outstanding, unresolved, reopened, "
    "verified, rejected, deferred, duplicate*, corrected, removed, pending, active, planned, plan, "
    "target, expected, predicted, forecast, estimate*, model, average, avg, mean, rate, density, "
    "intensity, ratio, %, percent*, passed, testers, offen*, geschlossen*, behoben*, erledigt*, "
    "gelost*, geplant*, soll, ouvert*, ferme*, corrige*, resolu*, restant*, abiert*, cerrad*, "
    "resuelt*, pendiente*, abert*, fechad*, apert*, chius*, gesloten, opgelost, закрыт*, "
    "открыт*, исправлен*, 修正, 解決, 解决, 关闭, 残"
)
CUMULATIVE = Words(
    "cum, cumul*, accumul*, acumul*, kum, kumul*, cfc, ctc, ccov, to date, so far, running, "
    "bisher, aufgelaufen*, skumul*, накоп*, нараст*, 累計, 累積, 累计, 累积, 누적"
)
TOTAL = Words(
    "total*, subtotal*, totaux, totaal, eindtotaal, sum, summe, summa, gesamt*, insgesamt, "
    "zwischensumme, ergebnis, somme, suma, soma, razem, celkem, toplam, yhteensa, overall, all, "
    "итог*, всего, 合計, 合计, 総計, 总计, 합계"
)
STATISTIC = Words("average, avg, mean, median, max, maximum, min, minimum, mittelwert, moyenne")
EFFORT = Words(
    "effort*, execution, exec, cpu, test cases, testcases, tests, test time, tc, ctc, person*, "
    "man, staff, aufwand, testaufwand, teststunden, testfalle, testzeit, charge, esfuerzo, "
    "esforco, sforzo, inspanning, трудозатрат*, 工数, 工时"
)
COVERAGE = Words(
    "coverage, cov, ccov, abdeckung, testabdeckung, couverture, cobertura, copertura, покрытие, "
    "カバレッジ, 覆盖"
)
LEVEL = Words(
    "blocker*, blocking, critical, major, minor, trivial, high, highest, medium, low, lowest, "
    "normal, urgent, cosmetic, severe, serious, moderate, fatal, showstopper, simple, hard, "
    "complex, kritisch*, hoch, mittel, niedrig, gering, schwer, leicht, bloquant*, critique*, "
    "majeur*, mineur*, critic*, alta, alto, media, medio, baja, bajo, baixa, grave*, leve*, "
    "критич*, высок*, средн*, низк*, 致命, 重大, 严重, 軽微"
)
NUMBERED_LEVEL = re.compile(r"(?:^| )(?:s|p|sev|severity|prio|priority|class|level) ?\d(?: |$)")

FAILURE_NUMBER = Words("fn, no, nr, num, number, #, id, index, nummer, numero")
BETWEEN = Words(
    "tbf, ttf, between, interfailure, inter failure, interarrival, inter arrival, since last, "
    "since previous, since the last, zwischen, entre, 間隔, 间隔"
)
FAILURE_TIME = Words("ft, failure time*, time of failure, time to failure, ausfallzeit*")

CREATED = Words(
    "created, creation*, opened, opendate, open date, detected, reported, submitted, raised, "
    "found, logged, entered, discovered, erstellt, erstellungsdatum, angelegt, gemeldet, erfasst, "
    "cree, creee, creada, creado, creacion, criado, criada, criacao, creato, creati, creazione, "
    "aangemaakt, gemaakt, utworzon*, vytvoreno, skapad, oprettet, opprettet, luotu, создан*, "
    "作成日, 登録日, 创建, 建立日期, 생성, 등록"
)
CHANGED = Words(
    "updated, changed, changeddate, modified, last, aktualisiert, geandert, mise a jour, "
    "mis a jour, actualizad*, atualizad*, alterado, aggiornat*, bijgewerkt, обновлен*, 更新"
)
OTHER_DATE = Words(
    "resolved, resolution, closed, closing, fixed, due, erledigt, geschlossen, abgabedatum, "
    "resolu*, ferme*, echeance, resuelt*, cerrad*, закрыт*, 終了, 期日, 关闭"
)
KEY = Words(
    "id, key, issue key, issue id, bug id, defect id, work item id, iid, number, #, "
    "vorgangsschlussel, schlussel, cle, cle de ticket, clave, clave de incidencia"
)
TITLE = Words(
    "summary, title, subject, short desc, description, zusammenfassung, thema, titel, resume, "
    "sujet, titre, resumen, asunto, titulo, resumo, тема, 題名, 要約, 主题, 概要"
)
TYPE = Words(
    "type, issue type, issuetype, work item type, work type, tracker, typ, vorgangstyp, "
    "type de ticket, type de demande, tipo, tipo de incidencia, tipo de item, трекер, "
    "тип, тип задачи, トラッカー, 課題タイプ, 跟踪, 问题类型"
)
LABELS = Words("labels, label, tags")
RESOLUTION = Words(
    "resolution, reason, state reason, resolved reason, losung, resolucion, resolucao, "
    "risoluzione, резолюция, 解決状況, 解决结果"
)
STATUS = Words(
    "status, state, bug status, statut, etat, estado, situacao, статус, ステータス, 状态"
)
SEVERITY = Words(
    "severity, bug severity, sev, custom field severity, schweregrad, severite, gravite, "
    "severidad, gravedad, severidade, серьезность, 重要度, 严重程度"
)
PRIORITY = Words(
    "priority, prio, prioritat, priorite, prioridad, prioridade, priorita, "
    "приоритет, 優先度, 优先级"
)
COMPONENT = Words(
    "component, components, component s, comp, area path, area, category, module, komponente*, "
    "komponente n, kategorie, composant*, categorie, componente*, categoria, "
    "категория, カテゴリ, 类别"
)
AFFECTED_VERSION = Words(
    "affects version s, affects version*, affected version*, found in, found in build, "
    "detected in release, detected in version, betrifft version en, affecte la les version s, "
    "version es afectada s, versiones afectadas"
)
VERSION = Words("version, release, versao, versione, версия, релиз, バージョン, リリース, 版本")
PLANNED_VERSION = Words(
    "fix version s, fix version*, target version, milestone, target milestone, zielversion, "
    "version cible, version prevista, 対象バージョン, 目标版本"
)
BUG = Words(
    "bug, bugs, defect, defects, fault, failure, error, errores, fehler, anomalie, bogue, defaut, "
    "defecto, fallo, defeito, erro, errore, difetto, fout, blad, chyba, ошибка, дефект, баг, "
    "バグ, 不具合, 障害, 错误, 缺陷, 故障, 결함, 버그"
)
NOT_A_BUG = Words(
    "duplicate*, dup, dupe, not a bug, notabug, not bug, no bug, not a defect, not an issue, "
    "not a problem, invalid, as designed, by design, as intended, as expected, rejected, "
    "user error, duplikat, doppelt, kein fehler, abgewiesen, abgelehnt, ungultig, doublon, "
    "dupliquer, rejete*, invalide, pas un bug, duplicad*, rechazad*, rejeitad*, no es un error, "
    "дубл*, отклонен*, 重複, 却下, 重复, 已拒绝"
)
_HEADER_WORDS = (FAILURE, CREATED, CHANGED, TITLE, TYPE, PRIORITY, BUG, TOTAL, *UNITS.values())


def unit_in(text: str) -> str | None:
    return next((unit for unit, words in UNITS.items() if words.within(text)), None)


def names_period(text: str) -> bool:
    return bool(unit_in(text)) or any(words.within(text) for words in (PERIOD, TIME, DATE))


def names_level(text: str) -> bool:
    return LEVEL.within(text) or NUMBERED_LEVEL.search(fold(text)) is not None


def names_count(text: str) -> bool:
    return any(words.within(text) for words in (FAILURE, FOUND, COUNT))


def known_words(text: str) -> int:
    """How many of the text's words beyond ASCII are in this vocabulary."""
    foreign = {word for word in re.findall(r"[^\s,;|\"]+", text) if not word.isascii()}
    return sum(any(words.within(word) for words in _HEADER_WORDS) for word in foreign)
