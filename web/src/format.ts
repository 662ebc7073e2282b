// Numbers and names, as people read them.

export function count(number: number): string {
  return number.toLocaleString("en-GB");
}

/** A time on the 903: "0.42 s", "12.3 s", "5 min 10 s" or "2 h 05 min". */
export function duration(seconds: number): string {
  const two = (part: number): string => String(part).padStart(2, "0");
  if (seconds < 59.95) return `${seconds.toFixed(seconds < 10 ? 2 : 1)} s`;
  const whole = Math.round(seconds);
  const minutes = Math.floor(whole / 60);
  if (minutes < 60) return `${minutes} min ${two(whole % 60)} s`;
  return `${count(Math.floor(minutes / 60))} h ${two(minutes % 60)} min`;
}

export function percent(fraction: number, places = 0): string {
  return `${(fraction * 100).toFixed(places)}%`;
}

const SPELLINGS = new Map([
  ["ml1", "ML/I"],
  ["ambitg", "AMBIT/G"],
  ["gpm1965", "GPM of 1965"],
  ["pass1", "pass one"],
  ["pass2", "pass two"],
]);

/** A language's or a tape's name as it is written in prose: "ml1-modern" is "ML/I modern". */
export function written(name: string): string {
  const [first = "", ...rest] = name.split("-");
  return [SPELLINGS.get(first) ?? first.toUpperCase(), ...rest].join(" ");
}

export function sentence(words: string): string {
  return words.charAt(0).toUpperCase() + words.slice(1);
}
