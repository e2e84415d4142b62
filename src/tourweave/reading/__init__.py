"""From files to the model: bytes, then sheets, then tables with named columns, then values."""
