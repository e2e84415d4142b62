"""Functions that build the API's responses from a project. None of them changes anything."""
