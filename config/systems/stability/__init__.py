"""`[stability]`, and the plain data that passes between its monitor and the stability computer."""
