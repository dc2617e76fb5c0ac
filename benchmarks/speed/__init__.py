"""The server's CPU time per request, as a multiple of a bare echo's. Linux only."""
