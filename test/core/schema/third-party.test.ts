import { t } from 'structgate';

test('a schema whose JSON Schema throws describes any value', () => {
  const fails = () => {
    throw new Error('It has no form in JSON Schema');
  };
  const props = { version: 1, vendor: 'other', validate: (value) => ({ value }) };
  const schema = { '~standard': { ...props, jsonSchema: { input: fails, output: fails } } };
  expect(t.from(schema).toJSONSchema()).not.toHaveProperty('type');
});
