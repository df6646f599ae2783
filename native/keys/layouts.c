#include "layouts.h"
#include "event.h"
#include "utf8.h"

static const char us_keys[] = "qwertyuiop[]"
                              "asdfghjkl;'"
                              "zxcvbnm,./`";

// Key for key as above, with a space where a layout has no letter. Of two layouts that place a
// letter differently, the first counts.
static const char *const layouts[] = {
    "йцукенгшщзхъфывапролджэячсмитьбю ё",                                // Russian
    "        ў  ї і        є           ",                                // Ukrainian and Belarusian
    "љњ         ђ      ј   ћѕџ         ",                                // Serbian
    " ςερτυθιοπ  ασδφγηξκλ  ζχψωβνμ    ",                                // Greek
    "  קראטוןםפ  שדגכעיחלךף זסבהנמצתץ  ",                                // Hebrew
    "ضصثقفغعهخحجدشسيبلاتنمكطئءؤر ىةوزظذ",                                // Arabic
    "           چ  ی      کگ      پ    ",                                // Persian
    "ㅂㅈㄷㄱㅅㅛㅕㅑㅐㅔ  ㅁㄴㅇㄹㅎㅗㅓㅏㅣ  ㅋㅌㅊㅍㅠㅜㅡ    ",      // Korean
    "ๆไำพะัีรนยบลฟหกดเ้่าสวงผปแอิืทมใฝ ",                                      // Thai
    "ქწერტყუიოპ  ასდფგჰჯკლ  ზხცვბნმ    ",                                // Georgian
    "քոեռտըւիօպխծասդֆգհյկլ  զղցվբնմ    ",                                // Armenian, phonetic
    "ौैाीूबहगदजड़ोे्िुपरकतचटॆंमनवलस  य ",                                        // Devanagari, InScript
    "ㄆㄊㄍㄐㄔㄗㄧㄛㄟㄣ  ㄇㄋㄎㄑㄕㄘㄨㄜㄠㄤ ㄈㄌㄏㄒㄖㄙㄩㄝㄡㄥ ",  // Zhuyin
    "手田水口廿卜山戈人心  日尸木火土竹十大中  重難金女月弓一    ",      // Cangjie
    "たていすかんなにらせ  ちとしはきくまのりれけつさそひこみもねるめ ", // Japanese kana
};

int32_t tk_base_key(int32_t code) {
  for (size_t i = 0; code >= TK_FIRST_NON_LATIN && i < TK_COUNT(layouts); i++) {
    const uint8_t *letter = (const uint8_t *)layouts[i];
    for (const char *key = us_keys; *key && *letter; key++) {
      int32_t found;
      letter += tk_utf8_read(letter, SIZE_MAX, &found);
      if (found == code) return *key;
    }
  }
  return 0;
}
