"""Classifying the operator's columns, to decide which go on the manifests by default.

No list of private words could be complete, so these are allowlists. A column is for guides only if
its header says so and its cells agree. A word that is missing from the lists can only keep a column
off the manifests, where the operator can still choose it.
"""

import re
from collections.abc import Callable, Sequence
from typing import Literal

from tourweave.messages.message import tr
from tourweave.messages.phrases import joined
from tourweave.reading.spelling import unaccented

# Neither "private" nor "other" is printed by default. The board also warns of a "private" column.
Kind = Literal["phone", "pick-up", "notes", "reference", "private", "other"]

_UNSPACED = "\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af"  # Japanese, Chinese and Korean
_LETTER = rf"[^\W\d_{_UNSPACED}]"


def _any_of(words: str) -> re.Pattern[str]:
    """A pattern for any of these whole words, longest first. A `*` stands for any letters."""
    patterns = [
        word if re.match(f"[{_UNSPACED}]", word) else f"(?<!{_LETTER}){word}(?!{_LETTER})"
        for word in sorted(unaccented(words).split(), key=len, reverse=True)
    ]
    return re.compile("|".join(patterns).replace("*", f"{_LETTER}*"))


# One of these words is enough, since they mean nothing else and are asked for in long questions.
_PHONE = _any_of(  # not a message
    """phone* *phone mobil* cell tel telefo* portable móvil celular handy* whatsapp contact kontakt
    телефон* 电话 電話 手机 手機 携帯 전화 연락처"""
)
_NEEDS = _any_of(  # not a message
    """diet* diät* allerg* alergi* intoleran* vegetar* wheelchair* mobility accessibility rollstuhl*
    ernährung* régime 饮食 飲食 忌口 过敏 過敏 アレルギー 알레르기"""
)
# These count only where the rest of the header is filler: "Hotel name", but not "Hotel cost".
_PICK_UP = _any_of(  # not a message
    """pickup pick meeting meet hotel accommodation lodging staying boarding abholung abholort
    abholzeit treffpunkt zustieg unterkunft rendez hébergement recogida encuentro alojamiento ritiro
    ritrovo albergo opstapplaats отель 酒店 飯店 集合 接送 上车 上車 ホテル 호텔 픽업"""
)
_NOTES = _any_of(  # not a message
    """note notes comment comments remark remarks request requests requirements needs medical health
    meal meals lunch itinerary bring equipment bemerkung bemerkungen anmerkung anmerkungen hinweis
    hinweise remarque remarques observaciones notas comentarios opmerking opmerkingen uwagi
    примечание примечания 备注 備註 備考 用餐 特殊需求 비고"""
)
_BOOKING = _any_of(  # not a message
    """booking order reservation confirmation ticket ref reference party family buchung
    buchungsnummer bestellnummer commande dossier reserva prenotazione
    订单 訂單 预订 預訂 予約 예약"""
)
_FILLER = _any_of(  # not a message
    """a about additional address and any are at choice code condition conditions customer details
    do for guest guests guide guides have id if information is know location name no nr number
    optional or other place point preference preferences should special the time to up us we what
    where which you your de del di du et lieu lugar punto vous 入住 名称 地点 地點 地址 时间 時間
    場所 号 號 编号 編號 番号 장소 번호"""
)

_EMAIL = r"(?<![\w.+-])[\w.+-]+@[\w-]+(?:\.[\w-]+)+"
# A passport's number has a letter or two before its digits, and a card's is longer than a phone's.
_NUMBER = r"(?<![A-Za-z\d])(?:[A-Za-z]{1,3}\d{6,}|\d{16,}|\d{4}(?:[ -]\d{4}){3})[A-Za-z\d]*"
_NAMED_NUMBER = r"(?<=[Pp]assport )[A-Za-z]*\d[A-Za-z\d]{5,}"
_PERSONAL = re.compile(f"{_EMAIL}|{_NUMBER}|{_NAMED_NUMBER}")
_AMOUNT = re.compile(r"[-(]?(?:[$€£¥₩₹] ?[\d.,' ]+|[\d.,' ]+ ?(?:[$€£¥₩₹元%]|EUR|USD|GBP|CHF))\)?")
_FIGURES = re.compile(r"[\d.,'/ -]{2,}")
_SUM = re.compile(r"\d ?(?:[%$€£¥元]|EUR|USD|GBP)|[$€£¥] ?\d")
_LONG_NUMBER = re.compile(r"\D{0,5}(?:\d ?){9,}")
_DIALLED = re.compile(r"\+\d[\d ()./-]{7,}")
_FEWEST_DIGITS = 6  # of a phone number without its area code
_LONGEST = 300  # Only this many characters of a header or a cell are looked at.
_WITHHELD = tr("[withheld]")


def kind_of(header: str, values: Sequence[str]) -> Kind:
    """Classify a column of the tourists by its header and a sample of its filled cells."""
    words = _words(header)

    def mostly(holds: Callable[[str], object]) -> bool:
        return 2 * sum(bool(holds(value[:_LONGEST])) for value in values) > len(values)

    if mostly(lambda value: _PERSONAL.fullmatch(value) or _AMOUNT.fullmatch(value)):
        return "private"
    if mostly(_DIALLED.fullmatch) or (_PHONE.search(words) and mostly(_could_be_dialled)):
        return "phone"
    if mostly(_FIGURES.fullmatch) or mostly(_LONG_NUMBER.fullmatch):
        return "other"
    if _NEEDS.search(words) or _says_only(words, _NOTES):
        return "notes"
    return "pick-up" if _says_only(words, _PICK_UP) else "other"


def kind_of_route_column(header: str, values: Sequence[str]) -> Kind:
    """A route's notes may hold its margin or its guide's fee, so any sum of money bars them."""
    kind = kind_of(header, values)
    return "other" if kind != "private" and any(map(_SUM.search, values)) else kind


def kind_of_reference(header: str, values: Sequence[str]) -> Kind:
    """Classify the column of ids or of bookings, which may really hold passport numbers."""
    words, is_private = _words(header), kind_of("", values) == "private"
    if _says_only(words, _BOOKING) and "@" not in "".join(values):
        return "reference"
    return "private" if is_private else "reference" if words == "id" else "other"


def without_personal_data(cell: str, kind: Kind) -> str:
    """Mask e-mail addresses in a cell, and in notes also the numbers of passports and cards."""
    first, *others = re.split(_PERSONAL if kind == "notes" else _EMAIL, cell)
    if not others:
        return cell
    return joined([first, *(part for text in others for part in (_WITHHELD, text))], "")


def _words(header: str) -> str:
    return unaccented(re.sub("(?<=[a-z]{2})(?=[A-Z][a-z])", " ", header[:_LONGEST]))


def _could_be_dialled(value: str) -> bool:
    return sum(map(str.isdecimal, value)) >= _FEWEST_DIGITS


def _says_only(words: str, subject: re.Pattern[str]) -> bool:
    rest = words
    for known in (_PICK_UP, _NOTES, _BOOKING, _FILLER):
        rest = known.sub(" ", rest)
    return bool(subject.search(words)) and not any(map(str.isalpha, rest))
