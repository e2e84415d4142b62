"""Booking statuses, availability, and yes or no."""

import re
from functools import lru_cache

from tourweave.reading.spelling import word_key, word_keys
from tourweave.reading.stems import Stems

_CANCELLED = word_keys(  # not a message
    """cancelled, canceled, cancel, cxl, refunded, fully refunded, not attending, declined,
    void, voided, deleted, expired, rejected, withdrawn, 已取消, 取消, 已退款, 退款, 已退订,
    storniert, Storno, abgesagt, erstattet, annulé, annulée, remboursé, cancelado, cancelada,
    anulado, anulada, reembolsado"""
)
_ACTIVE = word_keys(  # not a message
    """confirmed, booked, paid, unpaid, part paid, partially paid, deposit paid, active, ok,
    attending, accepted, approved, completed, complete, checked in, arrived, reserved, new,
    pending, amended, 已确认, 已支付, 已付款, 正常, 待支付, bestätigt, gebucht, bezahlt,
    confirmé, confirmée, payé, réservé, confirmado, confirmada, pagado, reservado"""
)
_YES = word_keys("yes, y, true, 1, x, 是, ja, wahr, oui, vrai, sí, verdadero")  # not a message
_NO = word_keys("no, n, false, 0, 否, nein, falsch, non, faux, falso")  # not a message

CANCELLING = Stems(  # not a message
    """cancel*, canx, cxl*, cxld, storn*, abgesagt, absage, annul*, anul*, geannuleerd, afgemeld,
    disdett*, odwoł*, rezygnac*, zrušen*, avbok*, avbestil*, aflyst, afbestil*, peruttu, peruutettu,
    lemond*, törölve, iptal*, отмен*, аннул*, скасов*, ακυρ*, otkazan*, dibatalkan, hủy, huỷ,
    afbóka*, ยกเลิก, בוטל, מבוטל, ملغ*, atcelt*, atšaukt*, tühistat*, preklican*, no longer coming,
    won t be coming, can t come, withdrew, withdrawn, dropped out, not coming, not attending, 取消,
    退订, 退訂, 退团, 退團, キャンセル, 취소"""
)
_STAYING_AWAY = Stems(  # not a message
    "not coming, not attending, no longer coming, won t be coming, can t come"
)
_OVER = Stems(  # not a message
    """failed, refunded, declined, rejected, void*, expired, deleted, erstattet, remboursé*,
    reembolsad*, rimborsat*, terugbetaald, возврат, 已退款, 已退, 返金, 환불"""
)
_UNSETTLED = Stems(  # not a message
    """request*, pending, partial*, part, partly, not, no, non, un, if, may, might, policy, fee,
    free, teil*, nicht, angefragt, demand*, partiel*, parcial*, solicit*, 部分, 申请, 申請, 未, 不,
    待, 요청, 불가"""
)
_ACTIVE_STEMS = Stems(  # not a message
    """confirm*, conferm*, booked, rebooked, paid, unpaid, deposit, valid, active, activ*, actif,
    attending, registered, checked, complete*, fulfilled, unfulfilled, processing, open, issued,
    ticketed, success*, modified, changed, due, invoiced, bestätigt, gebucht, *bezahlt, offen,
    angemeldet, payé*, validé*, pagad*, pagat*, pago, paga, prenotat*, pendiente, bevestigd,
    betaald, potwierdz*, opłac*, potvrz*, potvrd*, zaplac*, bekräft*, bekreft*, bekræft*, betal*,
    vahvist*, maksettu, visszaigazol*, megerősít*, fizetve, onay*, ödendi, подтвержд*, оплач*,
    确认, 確認, 確定, 支付, 付款, 完成, 已付, 已报名, 予約済, 支払, 확정, 완료"""
)
_AFFIRMING = Stems(  # not a message
    """yes, ja, oui, sí, sim, tak, ano, igen, evet, kyllä, да, ναι, はい, 예, 네, 参加, 參加,
    出席"""
)
_DENYING = Stems(  # not a message
    """no, not, nein, non, não, nee, nie, ne, nej, nei, nem, hayır, ei, нет, όχι, sorry, can t,
    cannot, いいえ, 欠席, 아니, 불참, 不, 否"""
)
WAITING = Stems(  # not a message
    """waiting list, wait list*, waitlist*, standby, invited, 補欠, キャンセル待ち, warteliste,
    liste d attente, lista de espera, lista d attesa, wachtlijst, 候补, 候補, 대기"""
)
_STOPPED = Stems(  # not a message
    "sick, ill, on leave, closed, not running, krank, malade, fermé, cerrado, 请假, 停运"
)
AWAY = Stems(  # not a message
    """absent, sick, ill, off, leave, holiday, unavailable, not available, closed, inactive,
    suspended, krank, urlaub, abwesend, geschlossen, malade, congé, fermé, baja, enferm*, cerrad*,
    请假, 請假, 休假, 休息, 停运, 病"""
)
_AT_HAND = Stems(  # not a message
    """available, working, on duty, running, verfügbar, aktiv, disponib*, beschikbaar, dostępn*,
    可用, 在岗, 出勤"""
)
_TICKS, _CROSSES = set("✓✔☑✅√○◯〇●Oo"), set("✗✘☐❌×✕")


def yes_or_no(cell: str) -> bool | None:
    """True or False for a cell that is just a yes or a no, and otherwise None."""
    key = word_key(cell)
    return True if key in _YES or cell.strip() in ("✓", "✔") else False if key in _NO else None


@lru_cache(maxsize=20_000)
def as_yes_or_no(cell: str) -> bool | None:
    """As `yes_or_no`, but also for ticks and for phrases such as "Yes, I'll be there"."""
    mark = cell.strip().rstrip("\ufe0f")
    if mark in _TICKS or mark in _CROSSES:
        return mark in _TICKS
    if (plain := yes_or_no(cell)) is not None:
        return plain
    yes, no = _AFFIRMING.position(cell), _DENYING.position(cell)
    if re.search(r"(?i)not sure|\bmaybe\b|\?", cell):  # not a message
        return None
    return False if no is not None and no <= 1 else True if yes is not None and yes <= 1 else None


def says_cancelled(status: str) -> bool:
    """Whether the status is a usual word for cancelled, perhaps followed by a cause or a date."""
    first = re.split(r"(?i)[/(:,]| - | (?:by|on|with|due) ", status)[0]
    return word_key(first) in _CANCELLED


def is_usual_status(cell: str) -> bool:
    return says_cancelled(cell) or word_key(cell) in _ACTIVE


@lru_cache(maxsize=20_000)
def is_active(status: str) -> bool | None:
    """Whether the booking is active. None if that is unclear, as with "Cancellation requested"."""
    if is_usual_status(status):
        return not says_cancelled(status)
    if WAITING.within(status):
        return None
    if _STAYING_AWAY.within(status):
        return False
    if CANCELLING.within(status) or _OVER.within(status):
        return None if _UNSETTLED.within(status) else False
    return True if _ACTIVE_STEMS.within(status) and as_yes_or_no(status) is not False else None


def says_stopped(remark: str) -> bool:
    """Whether a remark says that a route or a guide is out. A mere "no" or "off" does not."""
    return _STOPPED.within(remark) or is_active(remark) is False


def is_available(cell: str, header: str) -> bool | None:
    """Whether a guide or route is available, or None. A yes under "Absent" means it is not."""
    if AWAY.within(cell) or is_active(cell) is False:
        return False
    if (answer := as_yes_or_no(cell)) is not None:
        return answer != AWAY.within(header)
    return True if _AT_HAND.within(cell) or is_active(cell) else None
