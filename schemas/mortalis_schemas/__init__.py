"""The shape of each request. Internal to mortalis: the contract is openapi.yaml.

A route's schema is named after its path, in a module named after the path's first step:
`/model-table/fit` has `model_table.ModelTableFitSchema`. `fields` has the types of field, and
`common` and the `*_fields` modules have the fields that several routes share.
"""
