import { type Grant, type Role, ROLES, type User as UserView } from '@plumbline/access';
import { Checked, Field, InstantField, NamesField, TextField } from '../http/fields';

export class UserPath {
  @TextField("The user's name", 100) name!: string;
}

const areRoles = (value: unknown): boolean =>
  Array.isArray(value) && value.length > 0 && value.every((each) => ROLES.some((role) => role === each));

export class GrantRequest implements Grant {
  @Checked('What the user may do', `a list of one or more of ${ROLES.join(', ')}`, areRoles, {
    type: [String],
    enum: ROLES,
  })
  roles!: Role[];
  @NamesField('For a subscriber: the ids of the indexes that it is entitled to') indexes?: string[];
  @TextField('The `sub` claim by which single sign-on knows this person', 255, { optional: true }) subject?: string;
}

export class TokenRequest {
  @InstantField('When the token expires; by default, never', { optional: true }) expires?: string;
}

export class NewUserRequest extends GrantRequest {
  @TextField('As it will stand in the log, for good', 100) name!: string;
  @InstantField('When the token expires; by default, never', { optional: true }) expires?: string;
}

export class User implements UserView {
  @Field("The user's name") name!: string;
  @Field('What the user may do', { type: [String], enum: ROLES }) roles!: readonly Role[];
  @Field("A subscriber's entitlement", { optional: true, type: [String] }) indexes?: readonly string[];
  @Field('How single sign-on knows this person', { optional: true }) subject?: string;
  @Field('Present once the user is revoked', { optional: true }) isRevoked?: boolean;
}

export class UserWithToken extends User {
  @Field('Shown this once. It replaces any earlier token, so a retry gives a new one') token!: string;
}
