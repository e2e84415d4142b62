"""What a column that plays no part in planning is to a guide."""

import re
from collections.abc import Sequence
from typing import Literal

from tourweave.reading.columns.cues import cues_in
from tourweave.reading.columns.evidence import is_email
from tourweave.reading.stems import Stems
from tourweave.reading.values.identity_numbers import birth_in

Kind = Literal["phone", "pick-up", "notes", "private", "clerical", "other"]

_PRIVATE = Stems(
    """email*, e mail, mail, correo, courriel, 邮箱, 郵箱, メール*, 이메일, passport*, passeport,
    pasaporte, passaporto, *reisepass*, passnummer, *ausweis*, identity, national id, id card,
    id number, id no, document*, ssn, social security, dni, nie, nif, cpf, pesel, codice fiscale,
    personnummer, iban, card, 身份证, 身份證, 证件, 證件, 护照, 護照, 旅券, 여권, 주민*, total,
    subtotal, revenue, commission, tax, vat, discount"""
)
_PHONE = Stems(
    """phone*, *phone, mobil*, cell, tel, telefo*, teléfono, téléphone, tél, portable, móvil,
    celular, handy*, whatsapp, телефон*, 电话, 電話, 手机, 手機, 携帯, 전화, 연락처"""
)
_PICK_UP = Stems(
    """pickup*, pick up, meeting, meet at, hotel*, hôtel, accommodation, lodging, staying, boarding,
    abhol*, treffpunkt, zustieg*, unterkunft, prise en charge, hébergement, recogida, alojamiento,
    ritiro, albergo, opstap*, отель, 酒店, 飯店, 集合, 接送, 上车, 上車, ホテル, 호텔, 픽업"""
)
_NEEDS = Stems(
    """diet*, allerg*, medic*, needs, request*, require*, special, wheelchair*, mobility, access*,
    health, meal*, régime, alergi*, rollstuhl*, 餐, 饮食, 过敏, 過敏, アレルギー, 알레르기"""
)
_SUM = re.compile(r"[-(]?(?:[$€£¥₩₹] ?[\d.,' ]+|[\d.,' ]+ ?(?:[$€£¥₩₹元]|EUR|USD|GBP|CHF))\)?")
_NUMBER = re.compile(r"[\d.,' -]+")
_DIALLED = re.compile(r"\+\d[\d ()./-]{7,}")


def kind_of(header: str, values: Sequence[str]) -> Kind:
    """`values` are some of its cells that are not blank, in order."""
    cues = cues_in(header)

    def mostly(passed: int) -> bool:
        return 2 * passed > len(values)

    if mostly(sum(bool(is_email(v) or birth_in(v) or _SUM.fullmatch(v)) for v in values)):
        return "private"
    if _PHONE.within(header) or mostly(sum(bool(_DIALLED.fullmatch(v)) for v in values)):
        return "phone"
    is_figures = mostly(sum(bool(_NUMBER.fullmatch(v)) for v in values))
    if _PRIVATE.within(header) or "birth" in cues or (cues & {"price", "payment"} and is_figures):
        return "private"
    if "notes" in cues or _NEEDS.within(header):
        return "notes"
    if _PICK_UP.within(header):
        return "pick-up"
    return "clerical" if "recorded" in cues or _is_numbering(values) else "other"


def _is_numbering(values: Sequence[str]) -> bool:
    numbers = [int(value) for value in values if value.isdecimal() and len(value) < 7]
    is_rising = len(numbers) == len(values) > 2 and numbers == sorted(set(numbers))
    return is_rising and numbers[-1] - numbers[0] < 2 * len(numbers)
