"""The accuracy study: completeness methods on simulated populations whose truth is known."""
