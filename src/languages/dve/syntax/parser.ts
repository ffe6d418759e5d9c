import { withoutOptimiser } from "../../../host/optimiser.js";
import { VALUE_PRECEDENCE } from "../../../model/operators.js";
import type { Span } from "../../../text/source.js";
import { withClauses } from "../../../text/syntax/clauses.js";
import { Matcher, type Phrase } from "../../../text/syntax/matcher.js";
import { scan, type Token } from "../../../text/syntax/scanner.js";
import { termSyntax } from "../../../text/syntax/term-syntax.js";
import { readEnclosed, readReference, readTerm, type Term } from "../../../text/syntax/terms.js";
import { dveGrammar } from "./grammar.js";
import { hintAtSlip } from "./hints.js";
import { DVE_LEXICON, UNRESERVED_KEYWORDS } from "./lexicon.js";
import type * as Tree from "./tree.js";

const matcher = new Matcher({
  ...termSyntax(dveGrammar, UNRESERVED_KEYWORDS),
  hint: hintAtSlip,
  subdivided: (piece) => withClauses(piece, ["state", "trans", "guard", "effect"]),
});

/** From here on the optimiser pays. */
const MANY_TOKENS = 100_000;

export function parseModel(span: Span): Tree.ModelSyntax {
  const tokens = scan(span, DVE_LEXICON);
  const parse = (): Tree.ModelSyntax => model(matcher.matchText(tokens, span, "Model", "file"));
  return tokens.length < MANY_TOKENS ? withoutOptimiser(parse) : parse();
}

function model(file: Phrase): Tree.ModelSyntax {
  const [declarations, processes, system] = file.parts;
  const [, composition, property] = system.parts;
  return {
    declarations: declarations.parts.flatMap<Tree.VariableSyntax | Tree.ChannelSyntax>((each) =>
      each.rule === "Variables" ? variables(each) : channels(each),
    ),
    processes: processes.parts.map(process),
    composition: composition.token,
    property: property.optional?.parts[1].token,
  };
}

export function parseExpression(span: Span): Term {
  return term(matcher.matchText(scan(span, DVE_LEXICON), span, "Expr", "expression"));
}

function variables(declaration: Phrase): Tree.VariableSyntax[] {
  const [constant, type, declared] = declaration.parts;
  return items(declared).map((variable) => {
    const [name, size, initialiser] = variable.parts;
    const value = initialiser.optional?.parts[1];
    return {
      kind: "variable",
      name: name.token,
      isConstant: constant.optional !== undefined,
      type: type.token,
      size: size.optional && readEnclosed(size.optional, VALUE_PRECEDENCE),
      initial: value && (value.rule === "Tuple" ? tuple(value) : term(value)),
    };
  });
}

function channels(declaration: Phrase): Tree.ChannelSyntax[] {
  const { parts, rule } = declaration;
  const types = rule === "TypedChannels" ? tokens(parts[2].open("Types")) : undefined;
  return items(parts[parts.length - 2]).map((channel) => {
    const [name, size] = channel.parts;
    const capacity = size.optional && readEnclosed(size.optional, VALUE_PRECEDENCE);
    return { kind: "channel", name: name.token, types, capacity };
  });
}

function process(definition: Phrase): Tree.ProcessSyntax {
  const [, name, , body] = definition.parts;
  const [locals, locations, marks, assertions, transitions] = body.open("ProcessBody").parts;
  const marked = (keyword: string): Token[] =>
    marks.parts.flatMap((mark) => (mark.token.text === keyword ? tokens(mark.parts[1]) : []));
  return {
    name: name.token,
    variables: locals.parts.flatMap(variables),
    locations: locations.parts[1].elements("name").map(({ token }) => token),
    initial: marked("init"),
    committed: marked("commit"),
    accepting: marked("accept"),
    assertions: assertions.parts
      .flatMap(({ parts }) => items(parts[1]))
      .map(({ parts: [location, , condition] }) => ({
        location: location.token,
        condition: term(condition),
      })),
    transitions: transitions.parts
      .flatMap(({ parts }) => parts[1].elements("Transition"))
      .map(transition),
  };
}

function transition(definition: Phrase): Tree.TransitionSyntax {
  const [from, , to, , body] = definition.parts;
  const [guard, sync, effect, cost, time] = body.open("TransitionBody").parts;
  const fraction = cost.optional?.parts;
  return {
    start: definition.token,
    from: from.optional?.token,
    to: to.token,
    guard: guard.optional && term(guard.optional.parts[1].clause("Expr")),
    sync: sync.optional && communication(sync.optional),
    effects: effect.parts
      .flatMap(({ parts }) => parts[1].elements("Assignment"))
      .map(({ parts: [target, , value] }) => ({
        target: readReference(target, VALUE_PRECEDENCE),
        value: term(value),
      })),
    cost: fraction && [fraction[1].token, fraction[2].token],
    time: time.optional?.parts[1].token,
  };
}

function communication(sync: Phrase): Tree.SyncSyntax {
  const [, channel, direction, message] = sync.parts;
  return {
    channel: channel.token,
    isSend: direction.token.text === "!",
    items: message.parts.flatMap((each) => (each.rule === "Tuple" ? tuple(each) : [term(each)])),
  };
}

function term(expr: Phrase): Term {
  return readTerm(expr, VALUE_PRECEDENCE);
}

function tuple(braces: Phrase): Term[] {
  return items(braces.parts[1].open("Exprs")).map(term);
}

/** A `List` without its commas. */
function items(list: Phrase): Phrase[] {
  return list.parts.filter((_, i) => i % 2 === 0);
}

function tokens(list: Phrase): Token[] {
  return items(list).map((item) => item.token);
}

/** What stands between double quotes in a formula. */
export function parseQuoted({ source, offset, text }: Token): Term {
  return parseExpression({ source, offset: offset + 1, end: offset + text.length - 1 });
}
