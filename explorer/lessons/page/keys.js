// The key under which the browser stores the answer to a question (questions.py), and which stored answer is whose.

/** A built-in exercise is the same in every lesson. Any other question belongs to its `lesson`, a file name. */
export const keyOf = ({ lesson, id }) => (id.includes("#") ? `${lesson}/${id}` : id);

/** The name of the exercise that a key is for. */
export const nameIn = (key) => (key.includes("#") ? key.slice(key.indexOf("/") + 1, key.lastIndexOf("#")) : key);

/** As in questions.py. */
export const letters = (text) => text.normalize("NFKC").replace(/[^\p{L}\p{N}]/gu, "");

/** A prediction's key may also be its number in its list, and then its words without the formulas. */
function resemblanceByWords(key, entry, { earlier_key: ownKey, earlier_wordings: wordings }) {
  const words = (text) => text.replace(/^\d+/, "");
  if (!words(key) || !ownKey) return Number(key === ownKey);
  const hasSameQuestion = wordings.includes(letters(entry.question));
  return words(key) === words(ownKey) ? 2 + Number(key === ownKey) + 2 * Number(hasSameQuestion) : Number(hasSameQuestion);
}

/** The same question in a renamed lesson, or else a reworded exercise of the same name. */
function resemblanceById(key, { group, lesson, id, name }) {
  if (key.endsWith(`/${id}`)) return 7;
  return group === "exercises" && key.startsWith(`${lesson}/`) && nameIn(key) === name ? 6 : 0;
}

/**
 * An answer whose key no question has passes to the questions that resemble it most. Return, by each such
 * question's key, the key of that answer. The stored answers stay as they are.
 *
 * Unless `questions` are those of the whole course, a key with an id may belong to a lesson that is not known.
 */
export function inheritedKeys(all, questions, isWholeCourse) {
  const asked = new Set(questions.map(keyOf));
  const claims = [];
  for (const group of ["predictions", "exercises"]) {
    const heirs = questions.filter((question) => question.group === group);
    for (const [key, entry] of Object.entries(all[group]).filter(([key]) => !asked.has(key))) {
      if (key.includes("#") && !isWholeCourse) continue;
      const scores = heirs.map((heir) => (key.includes("#") ? resemblanceById(key, heir) : resemblanceByWords(key, entry, heir)));
      const score = Math.max(1, ...scores);
      claims.push(...heirs.filter((_, index) => scores[index] === score).map((heir) => ({ score, heir, key })));
    }
  }
  return new Map(claims.sort((a, b) => a.score - b.score).map(({ heir, key }) => [keyOf(heir), key]));
}
