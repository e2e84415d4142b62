"""Every sentence that a user reads, as a template with named arguments.

Code builds messages and passes them on. Only an edge (the terminal, a report or the API) calls
`word`, which puts a message into the reader's language. `docs/messages.md` has the conventions.
"""
