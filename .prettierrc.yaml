printWidth: 120
arrowParens: avoid

# htm drops the space at a line break beside a tag or a value, so reflowing its templates would join words.
embeddedLanguageFormatting: "off"
