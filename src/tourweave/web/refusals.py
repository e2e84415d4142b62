"""What the server will not do, and its limits."""

MOST_UPLOAD_BYTES = 50_000_000
MOST_SOLVES = 2
MOST_SECONDS = 3600
MOST_TYPED_ROWS = 500


class RefusalError(Exception):
    def __init__(self, status: int, problem: str) -> None:
        super().__init__(problem)
        self.status, self.problem = status, problem
