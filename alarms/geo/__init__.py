"""Where the ship is: sea areas, zones and the distance to land."""
