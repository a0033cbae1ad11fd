// Storage may be blocked or full. The page then works as before and forgets when it closes.

const area = (session: boolean): Storage => (session ? sessionStorage : localStorage);

export function load(key: string, session = false): string | undefined {
  try {
    return area(session).getItem(`lockstep.${key}`) ?? undefined;
  } catch {
    return undefined;
  }
}

export function store(key: string, value: string, session = false): void {
  try {
    area(session).setItem(`lockstep.${key}`, value);
  } catch {
    // Nothing is lost that is not also in the address.
  }
}
