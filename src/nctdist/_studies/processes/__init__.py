"""Questions about what a process makes: tolerance limits and capability, with their checks and charts."""
