"""Any order of edits, files, plans, undos and restarts, against a ledger that the test keeps.

Names, ids and party labels clash on purpose. The ledger knows each guest by a phone number.
"""

import itertools
import random
import tempfile
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule, run_state_machine_as_test
from projects import Project, client_of

DATES = ["2027-06-01", "2027-06-02", "2027-06-03"]
NAMES = ["Ana Silva", "Ben Ode", "Cy Young", "Di Rao", "Ed Old", "Flo New", "Gil Sato", "Hal Berg"]
HOTELS = ["Lux", "Mar", "Sol", "Rio"]
# Groups are soon too large or too small, so that many edits are pending.
ROUTES = "route,min_size,max_size,max_groups\nWalk,3,5,1\nBoat,2,4,1\n"
HEADER = "ID,Name,Party,People,Date,Phone,Hotel"

REACHED = Counter()


class Guest(NamedTuple):
    name: str
    party: str  # the phone of its first member
    date: str
    adults: int
    hotel: str


class Filed(NamedTuple):
    id: str
    label: str
    guest: Guest


class Ledger(NamedTuple):
    """By phone. `typed` has the fields that were set by hand, which are all of a typed booking."""

    filed: dict[str, Filed]
    typed: dict[str, dict]
    cancelled: frozenset[str] = frozenset()
    has_new_file: bool = False

    @property
    def guests(self):
        fields = {phone: row.guest._asdict() for phone, row in self.filed.items()}
        return {
            phone: Guest(**fields.get(phone, {}) | self.typed.get(phone, {}))
            for phone in fields | self.typed
            if phone not in self.cancelled
        }


class Shown(NamedTuple):
    keys: dict  # by which a request names the booking
    seat: tuple[str, str | None]  # the date and the tour
    guest: Guest
    is_cancelled: bool


def as_csv(rows):
    lines = (
        f"{id},{guest.name},{label},{guest.adults},{guest.date},{phone},{guest.hotel}"
        for phone, (id, label, guest) in rows.items()
    )
    return "\n".join([HEADER, *lines])


class Office(RuleBasedStateMachine):
    @initialize(seed=st.integers(0, 2**16))
    def open(self, seed):
        self.random, self.folder = random.Random(seed), tempfile.TemporaryDirectory()
        self.numbers = itertools.count(100)
        self.ledger = Ledger(self.new_rows(DATES[:2], parties=3), {})
        files = {"tourists": as_csv(self.ledger.filed), "routes": ROUTES}
        self.project = Project(client_of(Path(self.folder.name)), **files)
        self.project.answer("booking-sizes", "row")
        self.project.solve()
        self.earlier, self.undone, self.shown, self.told = [], [], {}, {}
        self.look()
        self.told = {phone: each.seat for phone, each in self.shown.items()}
        self.form = self.new_form()

    def new_form(self):
        phone = self.somebody()
        return phone and (phone, self.shown[phone].keys, self.revision)

    def teardown(self):
        if hasattr(self, "folder"):
            self.folder.cleanup()

    def new_rows(self, dates, parties):
        """Every file numbers its rows and its families from 1, on each date."""
        rows = {}
        for date in dates:
            ids, names = itertools.count(1), iter(self.random.sample(NAMES, 2 * parties))
            for family in range(1, parties + 1):
                phones = [self.new_phone() for _ in range(self.random.choice((1, 1, 2)))]
                people = self.random.randint(1, 3) if len(phones) == 1 else 1
                for phone in phones:
                    guest = Guest(next(names), phones[0], date, people, "Lux")
                    rows[phone] = Filed(str(next(ids)), f"Family {family}", guest)
        return rows

    def new_phone(self):
        return f"+44 7700 900{next(self.numbers)}"

    def somebody(self):
        guests = self.ledger.guests
        return self.random.choice(sorted(self.shown.keys() & guests.keys()) or [None])

    def party_of(self, phone):
        guests = self.ledger.guests
        return {other for other in guests if guests[other].party == guests[phone].party}

    def note(self, may_move=(), **changes):
        """After a request that was accepted."""
        if self.project.get()["revision"] != self.revision:
            self.earlier, self.undone = [*self.earlier, self.ledger], []
        self.ledger = self.ledger._replace(**changes)
        self.look(may_move)

    def look(self, may_move=()):
        """The board has the ledger's guests, and has moved nobody but those who `may_move`."""
        before, self.shown, board = self.shown, {}, self.project.get("board")
        for date, _ in board["dates"]:
            self.read_date(self.project.get("board", date=date))
        self.revision, self.board = board["revision"], board
        for phone in before.keys() & self.shown.keys() - set(may_move):
            assert self.shown[phone].seat == before[phone].seat, phone
        listed = {(c["date"], id) for c in board["to_tell"]["calls"] for id in c["tourists"]}
        for phone in self.told.keys() & self.shown.keys():
            keys, seat, *_ = self.shown[phone]
            if seat != self.told[phone] and (seat[1] or self.told[phone][1]):
                assert (keys["date"], keys["tourist"]) in listed, phone
        if not self.ledger.has_new_file:
            self.compare(board["pending"])

    def read_date(self, board):
        date, seats = board["date"], [(party, None) for party in board["waiting"]]
        for lane in board["routes"]:
            seats += [(party, lane["route"]) for g in lane["groups"] for party in g["parties"]]
        for party, route in seats:
            members = self.project.get("party", tourist=party["id"], date=date)["members"]
            first = min(member["booking"]["details"]["Phone"] for member in members)
            for member in members:
                row, details = member["booking"], member["booking"]["details"]
                assert details["Phone"] not in self.shown
                self.shown[details["Phone"]] = Shown(
                    {"tourist": member["id"], "identity": member["identity"], "date": date},
                    (date, route),
                    Guest(row["name"], first, row["date"], row["adults"], details["Hotel"]),
                    bool(member["pending"] and member["pending"]["is_cancelled"]),
                )

    def compare(self, pending):
        guests = self.ledger.guests
        shown = {phone: each.guest for phone, each in self.shown.items() if not each.is_cancelled}
        assert shown == {phone: guests.get(phone) for phone in shown}
        unplanned = Counter(guests[phone].name for phone in guests.keys() - shown.keys())
        assert unplanned == Counter(each["name"] for each in pending if not each["tourist"])
        assert self.board["is_stale"] or not pending
        REACHED["pending"] += bool(pending)

    def send_edit(self, phone, keys, field):
        value = self.random.choice({"adults": range(1, 5), "date": DATES, "hotel": HOTELS}[field])
        booking = {"details": {"Hotel": value}} if field == "hotel" else {field: value}
        self.project.do("bookings", "PATCH", **keys, booking=booking)
        typed, edited = dict(self.ledger.typed), {phone}
        if field == "date":
            edited = self.party_of(phone)
        for each in edited:
            typed[each] = typed.get(each, {}) | {field: value}
            # A field that is put back as the file has it follows the file again.
            if each in self.ledger.filed and getattr(self.ledger.filed[each].guest, field) == value:
                del typed[each][field]
        self.note(edited if field == "date" else (), typed=typed)

    @rule(field=st.sampled_from(["adults", "date", "hotel"]))
    def edit(self, field):
        if phone := self.somebody():
            self.send_edit(phone, self.shown[phone].keys, field)

    @rule()
    def use_a_second_tab(self):
        """Its form was opened some steps ago, and is refused once if anything has changed."""
        form, self.form = self.form, self.new_form()
        if form is None or form[2] == self.revision:
            return
        phone, keys, revision = form
        late = {"json": keys | {"booking": {"adults": 9}}, "query": {"revision": revision}}
        assert self.project.edit("bookings", "PATCH", **late).status_code == 409
        is_there = phone in self.shown and self.shown[phone].keys["identity"] == keys["identity"]
        if is_there and phone in self.ledger.guests:
            self.send_edit(phone, keys, "hotel")
            REACHED["second tab"] += 1

    @rule()
    def cancel(self):
        if len(self.ledger.guests) > 4 and (phone := self.somebody()):
            self.project.do("cancellations", **self.shown[phone].keys)
            self.note(cancelled=self.ledger.cancelled | self.party_of(phone))

    @rule(name=st.sampled_from(NAMES), date=st.sampled_from(DATES))
    def book(self, name, date):
        phone = self.new_phone()
        new = {"name": name, "date": date, "adults": 2, "details": {"Phone": phone, "Hotel": "Mar"}}
        if not (answer := self.project.edit("bookings", json=new)).is_success:
            assert "booked already" in answer.json()["problems"][0]
            return
        self.note(typed=self.ledger.typed | {phone: Guest(name, phone, date, 2, "Mar")._asdict()})

    @rule(date=st.sampled_from(DATES))
    def add_a_late_file(self, date):
        rows = self.new_rows([date], parties=2)
        self.project.upload(as_csv(rows), "add")
        # The booking system's own export will number them on from its other bookings.
        filed = {
            phone: Filed(phone[-3:], f"Family {guest.party[-3:]}", guest)
            for phone, (_, _, guest) in rows.items()
        }
        self.note(filed=self.ledger.filed | filed, has_new_file=True)
        REACHED["late file"] += 1

    @rule()
    def replace_the_export(self):
        """It has the late files' rows too, in another order, and one has another hotel."""
        filed = dict(self.random.sample(list(self.ledger.filed.items()), len(self.ledger.filed)))
        phone, row = next(iter(filed.items()))
        filed[phone] = row._replace(guest=row.guest._replace(hotel=self.random.choice(HOTELS)))
        self.project.upload(as_csv(filed))
        self.note(filed=filed, has_new_file=True)
        REACHED["export"] += 1

    @rule(kind=st.sampled_from(["replan", "replan", "improve"]), is_accepted=st.booleans())
    def propose(self, kind, is_accepted):
        date = self.random.choice(self.board["dates"])[0] if kind == "improve" else None
        self.project.solve(kind, propose=True, date=date)
        if not is_accepted:
            return self.look()
        calls, before = self.project.get("proposal")["to_tell"]["calls"], self.shown
        named = {(call["date"], id) for call in calls for id in call["tourists"]}
        self.project.do("proposal")
        self.note(before, has_new_file=self.ledger.has_new_file and kind == "improve")
        for phone in before.keys() & self.shown.keys():
            (keys, seat, *_), was = self.shown[phone], before[phone].seat
            if seat != was and (seat[1] or was[1]):
                assert (keys["date"], keys["tourist"]) in named, phone
                REACHED["moved"] += 1
        if kind == "replan":
            assert (self.board["is_stale"], self.shown.keys()) == (False, self.ledger.guests.keys())
        return None

    @rule()
    def settle_conflicts(self):
        """Every namesake is a stranger, and the files never drop a booking."""
        for conflict in self.board["conflicts"]:
            keep = {"namesake": "both", "changed": "edit"}[conflict["kind"]]
            self.project.do("conflicts", identity=conflict["identity"], tourist="", keep=keep)
            self.note()

    @rule()
    def tell_everyone(self):
        self.project.do("told")
        self.told = {phone: each.seat for phone, each in self.shown.items()}
        self.note()

    @rule(back=st.integers(1, 4), forward=st.integers(0, 2))
    def undo_and_redo(self, back, forward):
        for step in ["undo"] * back + ["redo"] * forward:
            source, target = (self.earlier, self.undone)[:: 1 if step == "undo" else -1]
            if source:
                self.project.do(step)
                target.append(self.ledger)
                self.ledger = source.pop()
                self.look(may_move=self.shown)
                REACHED["undo"] += 1

    @rule()
    def restart(self):
        self.project.client = client_of(Path(self.folder.name))
        before = self.board
        self.look()
        assert self.board == before
        REACHED["restart"] += 1


def test_the_board_keeps_to_a_ledger():
    limits = {"max_examples": 9, "stateful_step_count": 20, "phases": [Phase.generate]}
    run_state_machine_as_test(
        Office, settings=settings(**limits, suppress_health_check=list(HealthCheck))
    )
    # Which runs are drawn varies with hypothesis's version, so one or two kinds may be missed.
    assert len(+REACHED) >= 5, REACHED
