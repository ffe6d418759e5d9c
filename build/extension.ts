// The extension for Visual Studio Code: a folder, whose grammars other editors can read too, and the
// same as a `.vsix`, which is a zip file with two manifests more.

import { mkdirSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { strToU8, zipSync } from "fflate";
import { EDITOR_LANGUAGES, textMateGrammarOf } from "./colourings.js";
import { licencesOf } from "./licences.js";

const [NAME, PUBLISHER] = ["dve-check-languages", "dve-check"];
const DESCRIPTION = "Edit and check DVE and SMV models";

const json = (content: object): string => `${JSON.stringify(content, null, 2)}\n`;

function manifestOf(version: string): object {
  const path = {
    type: "string",
    default: "dve-check",
    // A folder that one opens must not choose what is run.
    scope: "machine",
    description: "The command of dve-check, if it is not on the PATH",
  };
  return {
    ...{
      name: NAME,
      publisher: PUBLISHER,
      version,
      displayName: "dve-check",
      description: DESCRIPTION,
    },
    engines: { vscode: "^1.91.0" },
    main: "./extension.cjs",
    activationEvents: EDITOR_LANGUAGES.map(({ id }) => `onLanguage:${id}`),
    contributes: {
      languages: EDITOR_LANGUAGES.map(({ id, name, endings }) => ({
        id,
        aliases: [name],
        extensions: endings,
      })),
      grammars: EDITOR_LANGUAGES.map(({ id }) => ({
        language: id,
        scopeName: `source.${id}`,
        path: `./${id}.tmLanguage.json`,
      })),
      configuration: { title: "dve-check", properties: { "dve-check.path": path } },
    },
  };
}

function packageFilesOf(version: string): Record<string, string> {
  const types = {
    json: "application/json",
    cjs: "text/javascript",
    txt: "text/plain",
    vsixmanifest: "text/xml",
  };
  const defaults = Object.entries(types).map(
    ([ending, type]) => `<Default Extension=".${ending}" ContentType="${type}"/>`,
  );
  return {
    "[Content_Types].xml": `<?xml version="1.0" encoding="utf-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">${defaults.join("")}</Types>`,
    "extension.vsixmanifest": `<?xml version="1.0" encoding="utf-8"?>
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="${NAME}" Version="${version}" Publisher="${PUBLISHER}"/>
    <DisplayName>dve-check</DisplayName>
    <Description>${DESCRIPTION}</Description>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Dependencies/>
  <Assets><Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json" Addressable="true"/></Assets>
</PackageManifest>`,
  };
}

export async function writeExtension(folder: string, version: string): Promise<void> {
  const { outputFiles, metafile } = await build({
    entryPoints: ["src/cli/lsp/vscode-extension.ts"],
    ...{ bundle: true, minify: true, write: false, metafile: true },
    platform: "node",
    external: ["vscode"],
    define: { LANGUAGE_IDS: JSON.stringify(EDITOR_LANGUAGES.map(({ id }) => id)) },
  });
  const grammars = EDITOR_LANGUAGES.map((each) => [
    `${each.id}.tmLanguage.json`,
    json(textMateGrammarOf(each)),
  ]);
  const own = [
    ...grammars,
    ["package.json", json(manifestOf(version))],
    ["extension.cjs", outputFiles?.[0].text ?? ""],
    ["licences.txt", licencesOf(metafile)],
  ];
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of own) writeFileSync(`${folder}/${name}`, text);
  const packed = [
    ...Object.entries(packageFilesOf(version)),
    ...own.map(([name, text]) => [`extension/${name}`, text]),
  ];
  writeFileSync(
    `${folder}/dve-check.vsix`,
    zipSync(Object.fromEntries(packed.map(([name, text]) => [name, strToU8(text)]))),
  );
}
