import type { PageData } from "./data.js";

/** The built script and style sheet of src/page. */
export interface PageAssets {
  readonly script: string;
  readonly style: string;
}

/** Users' text is only in the title and in the data, from which the script makes text nodes. */
export function pageDocument(data: PageData, { script, style }: PageAssets): string {
  const title = data.title.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>${title} · dve-check</title>
<style>${style}</style>
</head>
<body>
<noscript>This report needs JavaScript. It loads nothing from the network.</noscript>
<script type="application/json" id="data">${JSON.stringify(data).replaceAll("<", "\\u003c")}</script>
<script>${script}</script>
</body>
</html>
`;
}
