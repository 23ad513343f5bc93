"""The open document, its edits and history, and the entry points of the worker."""
