"""A sheet of cells to a table by age: where its ages, its headers and its stacked blocks are."""
