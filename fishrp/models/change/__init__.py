"""Change through time: shifts in recruitment, many schedules solved at once, and a change split among its causes."""
