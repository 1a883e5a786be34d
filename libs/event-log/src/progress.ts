/** Tells a waiting person what a long command is doing. */
export type Progress = (message: string) => void;

export const NO_PROGRESS: Progress = () => undefined;
