const browser = [
  "addEventListener",
  "Blob",
  "clearInterval",
  "clearTimeout",
  "confirm",
  "crypto",
  "dispatchEvent",
  "document",
  "Event",
  "EventSource",
  "fetch",
  "FormData",
  "getComputedStyle",
  "history",
  "localStorage",
  "location",
  "PopStateEvent",
  "print",
  "requestAnimationFrame",
  "ResizeObserver",
  "scrollTo",
  "setInterval",
  "setTimeout",
  "uPlot",
  "URLSearchParams",
  "XMLHttpRequest",
];
const errors = [
  "eqeqeq",
  "no-const-assign",
  "no-dupe-keys",
  "no-duplicate-imports",
  "no-eval",
  "no-implied-eval",
  "no-nested-ternary",
  "no-undef",
  "no-unreachable",
  "no-unsafe-optional-chaining",
  "no-unused-vars",
  "no-var",
  "prefer-const",
];

export default [
  { ignores: ["**/vendor/**", "**/bin/**", "**/obj/**"] },
  {
    languageOptions: { globals: Object.fromEntries(browser.map(name => [name, "readonly"])) },
    rules: {
      ...Object.fromEntries(errors.map(rule => [rule, "error"])),
      // Prettier leaves templates and comments as they are.
      "max-len": ["error", 120],
      // Users' text must never be parsed as markup.
      "no-restricted-syntax": [
        "error",
        "[name=/^(inner|outer)HTML$/]",
        "TemplateElement[value.raw=/dangerouslySetInnerHTML/]",
      ],
    },
  },
  {
    files: ["tests/peers/*.js", "examples/**/*.js"],
    languageOptions: { globals: { console: "readonly", process: "readonly" } },
  },
];
