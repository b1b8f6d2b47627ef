"""Whether the stands suffice: demand against supply through the day, waits, remote parkings and tows."""
