/** A model-written line of each script and kind of symbol that the fallback fonts are bundled for. */
export const SAMPLES = {
  chinese: "你好，世界 負載均衡",
  japanese: "こんにちは カタカナ",
  korean: "안녕하세요 서버",
  emoji: "ok 😀 👍🏽 🇯🇵 👩‍👩‍👧 ❤️ 1️⃣ 🏳️‍🌈 ✅ done",
  symbols: "← → ⇒ ↔ ✓ ✗ ★ ⌘ ⚠ ┌─┬─┐ ∀x∈ℝ ∑ √ ≠ ≤ 𝔸",
  european: "Ελληνικά Привет Tiếng Việt",
  arabic: "مرحبا بالعالم (لا) 123",
  vowelled: "مُحَمَّد السَّلَامُ",
  hebrew: "שלום עולם [abc] 42!",
  mixed: "Price: שלום 15 דולר and more",
  devanagari: "नमस्ते दुनिया क्षत्रिय हिन्दी",
  thai: "สวัสดีชาวโลก น้ำ ทำงาน",
  bengali: "বাংলা ভাষা কোথায় শিক্ষার্থী গৌরব।",
  tamil: "தமிழ் மொழி கௌரவம் ஸ்ரீ கோவை",
  telugu: "తెలుగు భాష స్త్రీ హైదరాబాద్",
  kannada: "ಕನ್ನಡ ಭಾಷೆ ಕೋಟೆ ಕರ್ನಾಟಕ",
  malayalam: "മലയാളം കൊച്ചി പ്രോഗ്രാം അവൻ",
  gujarati: "ગુજરાતી ભાષા વિદ્યાર્થી ક્ષત્રિય",
  gurmukhi: "ਪੰਜਾਬੀ ਸਿੱਖਿਆ ਪ੍ਰੇਮ ਖੁਸ਼ੀ",
  odia: "ଓଡ଼ିଆ ଭାଷା କୋଣାର୍କ ସୌନ୍ଦର୍ଯ୍ୟ",
  sinhala: "සිංහල ශ්‍රී ලංකාව කොළඹ හෝටලය",
  khmer: "ភាសាខ្មែរ សួស្តី ព្រះ រឿង កៅអី",
  myanmar: "မြန်မာ ကျေးဇူး မင်္ဂလာပါ",
  tibetan: "བོད་སྐད། བཀྲ་ཤིས་བདེ་ལེགས།",
  ethiopic: "አማርኛ ሰላም ለዓለም።",
  ligatures: "office a => b != c AVATAR  two",
};

/** Every sample in each of these families, one column a family. */
export function scriptsScene(families = [5, 6, 3]) {
  const elements = families.flatMap((fontFamily, column) =>
    Object.values(SAMPLES).map((text, row) => ({
      type: "text",
      text,
      fontFamily,
      x: column * 540,
      y: row * 40,
      fontSize: 24,
    })),
  );
  return { type: "excalidraw", elements };
}
