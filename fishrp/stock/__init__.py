"""The stock file: its schema, units and checks, and the validated `Stock` built from it."""
