"""A project worked through the JSON API."""

import time

from fastapi.testclient import TestClient

from tourweave.web.app import create_app


def client_of(folder, **options):
    """In this process: no socket is opened."""
    return TestClient(create_app(folder, **options), base_url="http://127.0.0.1:8765")


class Project:
    def __init__(self, client, **files):
        self.client = client
        self.path = f"/api/projects/{client.post('/api/projects', json={}).json()['id']}"
        self.edit("files", files=[("files", (f"{name}.csv", text)) for name, text in files.items()])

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

    def solve(self, kind="plan", **request):
        self.edit("job", json={"kind": kind, **request})
        while (job := self.get("job"))["running"]:
            time.sleep(0.01)
        assert not job["problems"]
        return self.get("board")
