"""The server: LibreTranslate's API, Moses's XML-RPC, and a page to translate in."""
