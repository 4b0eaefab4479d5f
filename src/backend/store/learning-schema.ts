import type { Lesson } from '../../contracts/learning.ts';
import type { Flag, Json, Time } from './columns.ts';

/** `builds`, or `chats:` and a user's id. */
type Audience = string;

export interface LearningTables {
  feedback: {
    id: string;
    timestamp: Time;
    sessionId: string;
    pipelineId: string | null;
    modalType: string;
    decision: string | null;
    actorId: string;
    privateTo: string | null;
    /** Null for what no lesson could help with, such as an install. */
    audience: Audience | null;
    waitedMs: number | null;
    modalMs: number | null;
    score: number | null;
    event: Json;
  };
  scores: { feedbackId: string; dimension: string; score: number };
  /** One complaint or wish out of a piece of feedback. */
  remarks: {
    id: string;
    feedbackId: string;
    audience: Audience;
    text: string;
    about: string;
    isRejection: Flag;
    createdAt: Time;
  };
  remarkThemes: { remarkId: string; theme: string };
  lessons: Pick<Lesson, 'id' | 'theme' | 'text' | 'status' | 'createdAt' | 'acceptedAt'> & {
    audience: Audience;
    evidence: Json;
    updatedAt: Time;
  };
  predictions: {
    taskId: string;
    privateTo: string | null;
    chance: number;
    score: number;
    baseRate: number;
    approved: Flag | null;
    givenScore: number | null;
    settledAt: Time | null;
  };
  /** Counts that fade, so that recent decisions weigh most. */
  tallies: { key: string; decisions: number; approvals: number; scored: number; scoreSum: number };
  /** Decisions on the calls that a rule could be earned for. */
  callVerdicts: {
    taskId: string;
    ownerId: string;
    callKind: string;
    likeness: string;
    cwd: string;
    input: Json;
    summary: string;
    approved: Flag;
    /** It counts towards no further proposal. */
    isSpent: Flag;
    createdAt: Time;
  };
  ruleProposals: { taskId: string; callKind: string; likeness: string };
}
