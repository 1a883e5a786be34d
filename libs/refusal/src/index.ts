export * from './refusal';
export * from './wording';
