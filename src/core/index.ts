import * as t from './types';

export { DefinitionError, ValidationError } from './issues/errors';
export { fail } from './checks/rules';
export { decode, safeDecode } from './decode/decode';
export { encode, encodeRequest, toObject } from './encode';
export { problem } from './request/http-problem';
export { Problem } from './request/problem';
export { sse } from './response/items';
export { reply } from './response/reply';
export { response } from './response/responses';
export { Struct } from './struct/struct';
export { t };

export type { Complaint, Failure, Verdict } from './checks/rules';
export type { Row } from './model/row';
export type { Encodable } from './types/encodable';
export type { EndpointHandler } from './response/endpoint';
export type { ErrorBody } from './response/error-body';
export type { Reply, ReplyOptions } from './response/reply';
export type { ResponseOptions, Responses } from './response/responses';
export type {
  Brand,
  Data,
  Defaulted,
  Fields,
  Infer,
  Input,
  Nullable,
  Optional,
  Schema,
} from './model/infer';
export type { CheckMessage, Codes, Issue, IssueCode } from './issues/issue';
export type { Message, Messages } from './model/messages';
export type { MessageFacts } from './issues/phrases';
export type { DecodeOptions, ParseOptions, ParseResult } from './parse/parser';
export type { Context, Info } from './model/info';
export type { ProblemIssue } from './request/problem';
export type { Auth, AuthOptions, BasicCredentials } from './request/auth';
export type { HttpProblem, ProblemOptions } from './request/http-problem';
export type { Loader } from './request/loader';
export type { SseEvent, SseOptions } from './response/items';
export type { JsonSchema } from './model/kind';
export type { JsonSchemaOptions } from './schema/document';
export type { ShapeOptions } from './model/shape';
export type { Rename } from './text/rename';
export type { UploadedFile } from './values/upload';

// What `t`, `Struct` and `validate` take and return. A project that emits declarations, above all
// for a generic function of its own, has to be able to name them.
export type {
  Branded,
  FieldsInput,
  FieldsOutput,
  Flat,
  Holds,
  InputValue,
  IsoText,
  MarksOf,
  OmissibleKeys,
  Plain,
  Secret,
  Value,
  WithoutOptional,
} from './model/infer';
export type { FieldsRow } from './model/row';
export type { EndpointInput, EndpointResult, GivenInput, Returned } from './response/endpoint';
export type { DescribedResponse, NoResponses, ResponseSpec } from './response/responses';
export type { AuthMakers, AuthSource, KeyPlace, OptionalAuth } from './request/auth';
export type { IsProblem } from './request/http-problem';
export type { Loaded, LoaderInput, SubjectOf } from './request/loader';
export type { ProblemResponse } from './request/problem';
export type { DtosOf, LoaderSource, Sources, SourceSchema } from './request/sources';
export type { StandardSchema } from './model/standard';
export type { StandardProps } from './schema/standard';
export type { StructClass } from './struct/types';
export type {
  LazyFields,
  LazyMethods,
  LazyPatch,
  PartialFields,
  PatchFields,
} from './types/patch-types';
export type { StructInstance, StructMethods } from './types/struct-instance';
export type { BigintType } from './types/bigint';
export type { CustomSpec } from './types/custom';
export type { DateOptions, DatetimeOptions, DateType } from './types/date';
export type { DecimalType } from './types/decimal';
export type { BsonId, Collection, DecimalObject, EncodableFields } from './types/encodable';
export type { EnumType } from './types/enum';
export type { Literal } from './values/literal';
export type { FileType } from './types/file';
export type { ThirdPartyType } from './types/from';
export type { ListType } from './types/list';
export type { IntType, NumberType } from './types/number';
export type { EntriesType } from './types/record';
export type { SetType } from './types/set';
export type { StringType } from './types/string';
export type { Type } from './types/type';
export type { Reshaped } from './types/type-helpers';
