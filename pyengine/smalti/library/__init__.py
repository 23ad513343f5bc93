"""The public functions and classes, which `smalti` re-exports."""
