"""Methods: surveys."""

from mortalis_service.method import Method

METHODS: list[Method] = []
