// What the exhibit shows, and what its captions say.

export interface Scene {
  /** On its button. */
  name: string;
  language: string;
  /** The name of the example that is run. */
  example: string;
  speed: string;
  heading: string;
  whileRunning: string;
  afterwards: string;
  /** Lines that a visitor with no keyboard can have typed. */
  suggestions: string[];
}

export const WHILE_LOADING =
  "The 903 has no disc, so every program comes in on paper tape. Each row of holes is one character, or part of " +
  "an instruction. We are hurrying this part: the real reader took 250 rows a second.";

export const SCENES: Scene[] = [
  {
    name: "Macros",
    language: "gpm",
    example: "squares.gpm",
    speed: "true speed",
    heading: "A text that writes itself out",
    whileRunning:
      "This is Christopher Strachey's General Purpose Macrogenerator of 1965, at the machine's true speed. It copies " +
      "text from the reader to the punch, and replaces each call, such as $SQUARE,4; by its value.",
    afterwards:
      "Four short definitions did all that, and they are still in the store. Choose a call below, and watch the " +
      "teleprinter take it and the punch answer.",
    suggestions: ["$SQUARE,12;", "$FACTORIAL,7;", "$STARS,30;"],
  },
  {
    name: "Logic",
    language: "algebra",
    example: "logic.in",
    speed: "true speed",
    heading: "A conversation about logic",
    whileRunning:
      "Peter Brown's ALGEBRA is being taught what NOT, AND and IMPLIES mean. The teleprinter manages ten characters " +
      "a second, and the computer spends nearly all its time waiting for it.",
    afterwards:
      "It has tried every case, and found the last statement always true. Now it is waiting for a question from you.",
    suggestions: ["TABLE P AND NOT Q", "TRY P IMPLIES P", "TRY P AND NOT P"],
  },
  {
    name: "Drawing",
    language: "sir",
    example: "dragon.sir",
    speed: "true speed",
    heading: "A dragon, one step at a time",
    whileRunning:
      "The plotter's pen moves one small step for each order, 300 times a second. A program of some fifty words " +
      "decides at each corner whether to turn left or right.",
    afterwards:
      "Fold a strip of paper in half ten times, open each fold to a right angle, and this is its shape.",
    suggestions: [],
  },
  {
    name: "Words",
    language: "scan",
    example: "lengths.scan",
    speed: "10x speed",
    heading: "Measuring a story",
    whileRunning:
      "A short program is typed in, and then a story goes through the reader to have its sentences measured. The " +
      "machine is running at ten times its true speed.",
    afterwards:
      "The table shows how many sentences there are of each length. The language is our reconstruction of Peter " +
      "Brown's SCAN.",
    suggestions: ["PRINT 903*2", "LIST"],
  },
  {
    name: "A new language",
    language: "ml1",
    example: "loops.ml1",
    speed: "true speed",
    heading: "Teaching it a new language",
    whileRunning:
      "Peter Brown's ML/I reads the meaning of two new statements, SET and WHILE, and then a program that uses them. " +
      "It all happens in 8,192 words of store, which is 18 kilobytes.",
    afterwards:
      "The punched tape now holds the same program in the 903's own instructions, ready to be assembled.",
    suggestions: [],
  },
];
