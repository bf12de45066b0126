"""What several analyses take from a `Stock`: its schedules, its history and its indices."""
