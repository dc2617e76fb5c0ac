"""The service and its command line. Internal to mortalis: use the routes or the command."""
