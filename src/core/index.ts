import * as t from './types';

export { DefinitionError, ValidationError } from './issues/errors';
export { Struct } from './struct/struct';
export { t };

export type { Verdict } from './checks/rules';
export type { Defaulted, Fields, Infer, Input, Nullable, Optional, Schema } from './model/infer';
export type { Issue, IssueCode } from './issues/issue';
export type { Message, Messages } from './model/messages';
export type { MessageFacts } from './issues/phrases';
export type { ParseOptions, ParseResult } from './parse/parser';
export type { Context, Info } from './model/run';
export type { Problem, ProblemIssue } from './request/problem';
export type { JsonSchema } from './model/kind';
export type { JsonSchemaOptions } from './schema/document';
export type { ShapeOptions } from './model/shape';
export type { Rename } from './text/rename';
export type { UploadedFile } from './values/upload';

// What `t` and `Struct` return. A project that emits declarations has to be able to name them.
export type { StructClass, StructInstance, StructMethods } from './struct/types';
export type { BigintType } from './types/bigint';
export type { DateType } from './types/date';
export type { DecimalType } from './types/decimal';
export type { EnumType } from './types/enum';
export type { FileType } from './types/file';
export type { ListType } from './types/list';
export type { IntType, NumberType } from './types/number';
export type { EntriesType } from './types/record';
export type { SetType } from './types/set';
export type { StringType } from './types/string';
export type { Type } from './types/type';
