import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

const nodeGlobals = [
  'console',
  'process',
  'Buffer',
  'URL',
  'URLSearchParams',
  'performance',
  'setTimeout',
  'gc',
];

const forbid = (message, ...regexes) => ({
  'no-restricted-imports': ['error', { patterns: regexes.map((regex) => ({ regex, message })) }],
});

export default defineConfig(
  {
    ignores: ['dist', 'coverage', '**/node_modules', '.scratch', 'test/integrations/**/generated'],
  },
  js.configs.recommended,
  { rules: { curly: ['error', 'multi-line'] } },
  {
    files: ['**/*.{mjs,cjs}'],
    languageOptions: { globals: Object.fromEntries(nodeGlobals.map((name) => [name, 'readonly'])) },
  },
  {
    files: ['**/*.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
    },
  },
  {
    files: ['src/**'],
    ignores: ['src/core/model/structure.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        ...[
          'BinaryExpression[operator="in"]:matches([right.name="structure"], [right.property.name="structure"])',
          'CallExpression[callee.property.name="includes"] > CallExpression[callee.name="formOf"]',
          'SwitchStatement[discriminant.property.name="form"] > SwitchCase[test=null]',
        ].map((selector) => ({
          selector,
          message: 'A new form would slip through here. Ask contentOf(), or switch on every form.',
        })),
      ],
    },
  },
  {
    files: ['src/core/**'],
    rules: {
      ...forbid(
        'The core also runs in a browser, and imports only itself.',
        '^[^.]',
        '/(adapters|openapi|xml|cli)/',
      ),
      'no-restricted-globals': ['error', 'process', 'Buffer', 'require', '__dirname'],
    },
  },
  {
    // ts-morph builds its classes from mixins, which this rule takes for strangers.
    files: ['src/cli/generate/**'],
    rules: { '@typescript-eslint/no-unsafe-class-instance-assignment': 'off' },
  },
  {
    // Tests carry no annotations, and pass wrong values on purpose.
    files: ['test/**/*.ts', 'examples/**/*.test.ts'],
    rules: {
      '@typescript-eslint/no-unsafe-argument': 'off',
      '@typescript-eslint/no-unsafe-assignment': 'off',
      '@typescript-eslint/no-unsafe-call': 'off',
      '@typescript-eslint/no-unsafe-member-access': 'off',
      '@typescript-eslint/no-unsafe-return': 'off',
      '@typescript-eslint/restrict-plus-operands': 'off',
      '@typescript-eslint/restrict-template-expressions': 'off',
    },
  },
  {
    // Node's runner awaits each test(), and the ORMs declare their plain options as classes.
    files: ['test/integrations/**/*.ts', 'examples/**/*.test.ts'],
    rules: {
      '@typescript-eslint/no-floating-promises': [
        'error',
        { allowForKnownSafeCalls: [{ from: 'package', package: 'node:test', name: 'test' }] },
      ],
      '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
    },
  },
  {
    // These are never edited, and a later release may give a type parameter another default.
    files: ['test/released/**/*.ts'],
    rules: { '@typescript-eslint/no-unnecessary-type-arguments': 'off' },
  },
);
