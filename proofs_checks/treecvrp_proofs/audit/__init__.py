"""Running the obligations and reporting on them."""
