import type { Complaint } from './registers.aggregate';

export interface ComplaintView extends Omit<Complaint, 'documents'> {
  readonly documents: readonly string[];
}

export function complaintViewOf(complaint: Complaint): ComplaintView {
  return { ...complaint, documents: complaint.documents.map(({ name }) => name) };
}
