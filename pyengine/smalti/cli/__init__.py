"""The `smalti` command: one module per subcommand."""
