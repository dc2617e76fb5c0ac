// What an analyst comes with. Methods are matched by their fields and paths, so a new one finds its
// place unaided, and at worst under the last question. `first` is where most people should start.

const takes = (method, ...names) => names.every((name) => name in method.schema.properties);
const isUnder = (method, ...starts) => starts.some((start) => method.path.startsWith(start));

export const QUESTIONS = [
  {
    id: "complete",
    title: "I have complete deaths, or death rates",
    advice: "The register misses few deaths, so the table can be built from the data as they are.",
    first: "/lifetable",
    fits: (method) => isUnder(method, "/lifetable", "/rates") && !takes(method, "census_date"),
  },
  {
    id: "census",
    title: "I have deaths and a census",
    advice:
      "The register may miss deaths. Estimate how many it holds, then build the adjusted table.",
    first: "/completeness/compare",
    fits: (method) =>
      takes(method, "population", "total_deaths") ||
      (takes(method, "deaths", "population") &&
        (isUnder(method, "/completeness") || takes(method, "census_date"))),
  },
  {
    id: "censuses",
    title: "I have two censuses",
    advice:
      "With the deaths between them, completeness can be estimated even if the population is not stable.",
    first: "/completeness/compare",
    fits: (method) => takes(method, "population_1", "population_2"),
  },
  {
    id: "children",
    title: "I have children ever born",
    advice:
      "Mothers' reports of children born and surviving give child mortality over the past fifteen years or so.",
    first: "/child-mortality/trussell",
    fits: (method) => takes(method, "children_ever_born"),
  },
  {
    id: "survey",
    title: "I have a survey of births, parents or siblings",
    advice: "Reports on relatives give mortality where there is no register.",
    fits: (method) =>
      /^\/[a-z]+-mortality\//.test(method.path) && !takes(method, "children_ever_born"),
  },
  {
    id: "figures",
    title: "I have only one or two figures",
    advice: "A model life table supplies the age pattern that the data lack.",
    first: "/model-table/lookup",
    fits: (method) => isUnder(method, "/model-table") && !takes(method, "population_2"),
  },
  {
    id: "projection",
    title: "I need survival ratios or a projection",
    advice: "A life table gives today's survival ratios, and a projection those of future periods.",
    first: "/projection/survival",
    fits: (method) =>
      isUnder(method, "/projection", "/model-table/lookup") || method.path === "/lifetable",
  },
  {
    id: "prepare",
    title: "I need to check or prepare my data",
    advice:
      "Judge the reporting of ages and deaths, and bring counts to the groups and dates that a method needs.",
    fits: (method) =>
      isUnder(method, "/quality", "/adjust") ||
      (isUnder(method, "/completeness") && !takes(method, "age")),
  },
  {
    id: "all",
    title: "Show me every method",
    advice: "All that this service offers.",
    fits: () => true,
  },
];
