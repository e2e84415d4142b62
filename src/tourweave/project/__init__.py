"""Projects: an operator's files, plan and edits, stored step by step. No web framework is used."""
