"""Monte Carlo estimates of the second moment, which share no geometry with the enumeration."""
