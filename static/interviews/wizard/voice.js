// Which of the tablet's voices reads aloud.

// Apple's novelty voices, such as Bells, are in the first family. The second sounds like a robot.
const POOR = /^com\.apple\.(speech\.synthesis\.voice|eloquence)\./;
const parts = (tag) => tag.toLowerCase().split(/[-_]/);

/** The best voice for a language tag, of those that run on the device, so that nothing is sent to anyone. */
export function bestVoice(voices, tag) {
  const [language, ...variant] = parts(tag);
  const speaks = (other) => parts(other)[0] === language;
  const home = parts(navigator.languages.find(speaks) ?? "").slice(1);
  const shared = (voice, wanted) => wanted.filter((part) => parts(voice.lang).includes(part)).length;
  // WebKit marks every voice as the default, so that counts last.
  const rank = (voice) =>
    [!POOR.test(voice.voiceURI), shared(voice, variant), shared(voice, home), voice.default]
      .map((merit) => Number(merit ?? 0))
      .join("");
  const able = voices.filter((voice) => voice.localService && speaks(voice.lang));
  return able.sort((a, b) => rank(b) - rank(a))[0];
}
