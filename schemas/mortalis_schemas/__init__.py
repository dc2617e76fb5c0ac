"""The shape of each request. Internal to mortalis: the contract is openapi.yaml."""
