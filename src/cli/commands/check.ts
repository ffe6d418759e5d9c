import { check, InputError, type CheckOptions, type CheckReport } from "../../index.js";
import { instanceName } from "../../report/search-text.js";
import { printable } from "../../report/style.js";
import { resultText } from "../../report/check-text.js";
import { isExpected, summaryOf } from "../../report/summary.js";
import { EXIT, exitCodeOf } from "../io/exit-codes.js";
import { count, oneOf, usageError } from "../options/kinds.js";
import { INSTANCE_OPTIONS, MODEL_FILES, openEach } from "../options/model.js";
import {
  CONDITION_OPTIONS,
  CTL_OPTION,
  propertiesOf,
  PROPERTY_OPTIONS,
  propositionsOf,
} from "../options/properties.js";
import {
  DEAD_VARIABLES_OPTION,
  SYMMETRY_OPTION,
  METHOD_OPTION,
  reductionOf,
  VOUCH_OPTION,
} from "../options/reduction.js";
import { RaceHint } from "../options/race-hint.js";
import { JUNIT_OPTION, ReportFiles, TRACE_FILE_OPTIONS } from "../options/report-files.js";
import { MPI_OPTION, SEARCH_OPTIONS, searchOptions, SEED_OPTION } from "../options/search.js";
import { command } from "./command.js";

export const checkCommand = command({
  usage: "check <models..>",
  summary: "Check properties, or else look for deadlocks",
  positionals: { models: MODEL_FILES },
  options: {
    ...PROPERTY_OPTIONS,
    ...CTL_OPTION,
    deadlock: {
      type: "boolean",
      describe: "No deadlock is reachable; --no-deadlock leaves them out of a plain check",
    },
    ...CONDITION_OPTIONS,
    fairness: oneOf("fairness", "weak, strong, weak-transitions, strong-transitions or none", [
      "weak",
      "strong",
      "weak-transitions",
      "strong-transitions",
      "none",
    ]),

    vacuity: {
      type: "boolean",
      describe: "Find the atoms that do not matter in a formula that holds",
    },
    shortest: { type: "boolean", describe: "Find a shortest trace" },
    counterexamples: count("counterexamples", "Up to so many, which take different transitions"),
    por: { type: "boolean", describe: "Reduce, as by default; --no-por turns every reduction off" },
    ...DEAD_VARIABLES_OPTION,
    ...SYMMETRY_OPTION,
    ...METHOD_OPTION,
    ...VOUCH_OPTION,
    ...TRACE_FILE_OPTIONS,
    ...JUNIT_OPTION,
    ...SEED_OPTION,
    ...INSTANCE_OPTIONS,
    ...SEARCH_OPTIONS,
    ...MPI_OPTION,
  },
  rare: [
    ...Object.keys({
      ...DEAD_VARIABLES_OPTION,
      ...SYMMETRY_OPTION,
      ...METHOD_OPTION,
      ...VOUCH_OPTION,
    }),
    ...["never", "silence", "overflow", "dialect", "each"],
  ],
  epilogue:
    "With no property, it checks the model's own, if it has any.\nExit codes: 0 holds, 1 violated or fault, 2 bad input, 3 cut short, 4 a defect in dve-check.",
  groups: {
    "Properties:": { ...PROPERTY_OPTIONS, ...CTL_OPTION },
    "Resources:": { ...SEARCH_OPTIONS, ...MPI_OPTION },
  },
  examples: ['model.dve --ltl "G F P.ready"', "model.smv --property 2"],

  async run(given, output, cluster) {
    const isMany = given.models.length > 1;
    if (isMany && given.html !== undefined) usageError("--html shows one model");
    const { opened, isOne } = openEach(given.models, given, output);
    const properties = propertiesOf(given);
    const propositions = opened.map(({ file }) => propositionsOf(given, file, output));
    const files = new ReportFiles(given, output);
    const options: CheckOptions = {
      showAutomaton: files.page !== undefined,
      ...searchOptions(given, output),
      ...reductionOf(given, true),
      // Only the explicit engine has threads.
      engine: given.engine ?? (given.threads === undefined ? "auto" : undefined),
      cluster,
      fairness: given.fairness,
      fairWhen: given["fair-when"],
      endWhen: given["end-when"],
      deadlock: given.deadlock,
      shortest: given.shortest,
      vacuity: given.vacuity,
      counterexamples: given.counterexamples,
      seed: given.seed,
      seconds:
        given.engine === "random" && given.timeout ? given.timeout / opened.length : undefined,
      onResult: (result) =>
        output.text((paint) =>
          resultText(
            summaryOf(result),
            result.expected && result.verdict !== "holds" && isExpected(result)
              ? null
              : result.trace,
            paint,
            output.mostStepsShown,
          ),
        ),
    };
    const hint = new RaceHint(output, options);
    const reports: CheckReport[] = [];
    for (const [i, { file, model, errors }] of opened.entries()) {
      if (isMany && file !== opened[i - 1]?.file)
        output.text((paint) => `${i > 0 ? "\n" : ""}${paint("bold", printable(file))}\n`);
      reports.push({ format: 1, warnings: [], results: [] });
      try {
        if (model)
          reports[i] = await check(model, properties, {
            ...{ ...options, ...propositions[i], onProgress: (each) => hint.onProgress(each) },
            onErrors: isMany ? (some) => some.forEach((each) => errors.push(each)) : undefined,
          });
      } catch (error) {
        if (!isMany || !(error instanceof InputError)) throw error;
        for (const each of error.errors) errors.push(each);
      }
      output.showErrors(errors);
    }
    for (const result of reports.flatMap(({ results }) => results))
      if (result.verdict === "unknown")
        hint.onCutShort(
          result,
          ["ltl", "invariant", "deadlock", "assertions", "safety"].includes(result.kind),
        );
    await files.writeResults(
      opened.flatMap(({ model }, i) =>
        model
          ? {
              model,
              warnings: reports[i].warnings,
              results: reports[i].results.map((result) => ({
                ...result,
                summary: summaryOf(result),
              })),
            }
          : [],
      ),
    );
    const rows = opened.map(({ file, parameters, errors }, i) => ({
      model: isMany ? file : undefined,
      parameters: Object.keys(parameters).length > 0 ? parameters : undefined,
      results: reports[i].results,
      errors: errors.length > 0 ? errors : undefined,
    }));
    await files.writeJunit(
      rows.map((row, i) => ({ ...row, name: instanceName({ ...row, model: opened[i].file }) })),
    );
    const table = { format: 1, warnings: reports.flatMap(({ warnings }) => warnings), rows };
    output.document(isOne ? reports[0] : table);
    if (rows.some(({ errors }) => errors)) return EXIT.badInput;
    const unexpected = rows.flatMap(({ results }) =>
      results.filter((result) => !isExpected(result)),
    );
    return exitCodeOf(
      unexpected.some(({ verdict }) => verdict !== "unknown"),
      unexpected.length > 0,
    );
  },
});
