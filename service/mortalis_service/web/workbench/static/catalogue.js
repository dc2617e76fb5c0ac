// The methods and the glossary, as the service's OpenAPI document gives them.

import { get } from "./service.js";

export async function loadCatalogue() {
  const [contract, listed] = await Promise.all([get("openapi.json"), get("methods")]);
  const formats = contract.components.parameters.format.schema.enum;
  const resolved = (schema) => contract.components.schemas[schema.$ref.split("/").pop()];
  const methods = listed.methods.map((method) => {
    const operation = contract.paths[method.path].post;
    const paragraphs = operation.description.split("\n\n");
    return {
      ...method,
      identifier: operation.operationId,
      assumptions: paragraphs.slice(1, -1).filter(Boolean),
      reference: paragraphs.at(-1),
      schema: resolved(operation.requestBody.content["application/json"].schema),
      formats,
    };
  });
  return { methods, glossary: contract["x-glossary"] };
}
