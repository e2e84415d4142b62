"""A project worked through the JSON API."""

import time
from pathlib import Path
from urllib.parse import quote

from fastapi.testclient import TestClient

from tourweave.web.app import create_app

BOARD_CASES = Path(__file__).parent.with_name("cases") / "board"


def case(folder, name):
    return (BOARD_CASES / folder / f"{name}.csv").read_text(encoding="utf-8")


def parties(board):
    """By name: each with its lane and its group, which are None for those who wait."""
    seated = (
        (party, lane, group)
        for lane in board["routes"]
        for group in lane["groups"]
        for party in group["parties"]
    )
    every = (*seated, *((party, None, None) for party in board["waiting"]))
    return {party["names"][0]: (party, lane, group) for party, lane, group in every}


def people(board):
    return {name: party["people"] for name, (party, *_) in parties(board).items()}


def client_of(folder, **options):
    """In this process: no socket is opened."""
    return TestClient(create_app(folder, **options), base_url="http://127.0.0.1:8765")


class Project:
    def __init__(self, client, **files):
        self.client = client
        self.path = f"/api/projects/{client.post('/api/projects', json={}).json()['id']}"
        self.edit("files", files=[("files", (f"{name}.csv", text)) for name, text in files.items()])

    @classmethod
    def existing(cls, client, id):
        project = cls.__new__(cls)
        project.client, project.path = client, f"/api/projects/{quote(id)}"
        return project

    def get(self, part="", **query):
        return self.client.get(f"{self.path}/{part}".rstrip("/"), params=query).json()

    def edit(self, part, method="POST", query=None, **content):
        params = {"revision": self.get()["revision"], **(query or {})}
        return self.client.request(method, f"{self.path}/{part}", params=params, **content)

    def do(self, part, method="POST", **body):
        answer = self.edit(part, method, json=body)
        assert answer.is_success, answer.json()
        return answer.json()

    def upload(self, text, mode="replace"):
        files = {"files": ("more.csv", text)}
        return self.edit("files", query={"mode": mode, "table": "tourists"}, files=files).json()

    def answer(self, doubt, value):
        settings = self.get()["settings"]
        answers = settings["answers"] | {doubt: value}
        return self.do("settings", "PUT", **settings | {"answers": answers})

    def solve(self, kind="plan", **request):
        self.edit("job", json={"kind": kind, **request})
        assert not self.finished()["problems"]
        return self.get("board")

    def finished(self):
        while (job := self.get("job"))["running"]:
            time.sleep(0.01)
        return job
