"""The command line: parse, call, set the exit code. Heavy libraries load only once a command runs."""
