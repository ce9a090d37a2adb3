/* Tone Map's shared parameters, and the registry of its operators.  */
#include "tone/tone.h"

#include "tone/operator.h"

/* One entry an operator, in the order shown.  */
#define EACH_OPERATOR(X)                                                                           \
  X (auto)                                                                                         \
  X (reinhard)                                                                                     \
  X (reinhard_local)                                                                               \
  X (flash)                                                                                        \
  X (storm)                                                                                        \
  X (puma)                                                                                         \
  X (hejl)                                                                                         \
  X (hable)                                                                                        \
  X (aces)                                                                                         \
  X (agx)                                                                                          \
  X (drago)                                                                                        \
  X (reinhard_devlin)                                                                              \
  X (durand)                                                                                       \
  X (fattal)                                                                                       \
  X (mantiuk06)                                                                                    \
  X (mantiuk08) X (krawczyk) X (ferradans) X (shan) X (zipa) X (local_laplacian) X (fusion)

#define DECLARE(name) extern const LatOperator lat_operator_##name;
#define LIST(name) &lat_operator_##name.table,

EACH_OPERATOR (DECLARE)

static const LatTable *const operators[] = { EACH_OPERATOR (LIST) NULL };

static const LatChoice channels[] = { { "auto", N_ ("The operator's own") },
                                      { "luminance", N_ ("Luminance") },
                                      { "value", N_ ("Brightest channel") },
                                      { NULL, NULL } };

static const LatChoice colour_forms[]
    = { { "auto", N_ ("The operator's own") },  { "ratio", N_ ("Plain ratio") },
        { "power", N_ ("Power (Tumblin)") },    { "linear", N_ ("Linear (Mantiuk)") },
        { "per-channel", N_ ("Each channel") }, { NULL, NULL } };

static const LatChoice expansions[] = { { "none", N_ ("None") },
                                        { "blend", N_ ("Shadows and highlights") },
                                        { "highlights", N_ ("Highlights only") },
                                        { NULL, NULL } };

static const LatChoice resolutions[]
    = { { "fast", N_ ("Fast") }, { "full", N_ ("Full, as published") }, { NULL, NULL } };

static const LatChoice outputs[] = { { "layer", N_ ("New layer") },
                                     { "image", N_ ("New image, ready to export") },
                                     { NULL, NULL } };

static const LatChoice srgb_word = { "srgb", N_ ("sRGB") };

#define PARAM(kind, ...) LAT_PARAM (kind, LatToneSettings, __VA_ARGS__)

static const LatParam params[] = {
  PARAM (DOUBLE, exposure, "exposure", LAT_RANGE (-8, 8, 0), .label = N_ ("_Exposure"),
         .tooltip = N_ ("Stops, on top of the automatic exposure")),
  PARAM (DOUBLE, saturation, "saturation", LAT_RANGE (0, 2, 1), .label = N_ ("Sat_uration"),
         .tooltip = N_ ("0 is black and white")),
  PARAM (DOUBLE, temperature, "temperature", LAT_RANGE (-1, 1, 0),
         .flags = LAT_FINISHING | LAT_WHITE_BALANCE, .label = N_ ("Temperature"),
         .tooltip = N_ ("White balance: cooler or warmer")),
  PARAM (DOUBLE, tint, "tint", LAT_RANGE (-1, 1, 0), .flags = LAT_FINISHING | LAT_WHITE_BALANCE,
         .label = N_ ("Tint"), .tooltip = N_ ("White balance: toward green or magenta")),
  PARAM (DOUBLE, contrast, "final-contrast", LAT_RANGE (-1, 1, 0), .flags = LAT_FINISHING,
         .label = N_ ("Contrast"),
         .tooltip = N_ ("Flattens or steepens the finished picture's mid-tones")),
  PARAM (DOUBLE, blacks, "blacks", LAT_RANGE (-1, 1, 0), .flags = LAT_FINISHING,
         .label = N_ ("Blacks"), .tooltip = N_ ("Deepens or lifts the darkest tones")),
  PARAM (DOUBLE, whites, "whites", LAT_RANGE (-1, 1, 0), .flags = LAT_FINISHING,
         .label = N_ ("Whites"), .tooltip = N_ ("Dims or brightens the lightest tones")),
  PARAM (DOUBLE, vibrance, "vibrance", LAT_RANGE (-1, 1, 0), .flags = LAT_FINISHING,
         .label = N_ ("Vibrance"), .tooltip = N_ ("Enriches muted colours, and spares skin")),
  PARAM (DOUBLE, sharpen, "sharpen", LAT_RANGE (0, 1, 0), .flags = LAT_FINISHING,
         .label = N_ ("Sharpening"),
         .tooltip = N_ ("Crisps edges and texture, and spares noise; judge it at 100%")),
  PARAM (DOUBLE, warmth, "warmth", LAT_RANGE (-1, 1, 0), .flags = LAT_ADVANCED,
         .label = N_ ("Warmth of the look"),
         .tooltip
         = N_ ("Cooler or warmer, on top of the white balance, which a look leaves alone")),
  PARAM (DOUBLE, neutralise, "neutralise", LAT_RANGE (0, 1, 0), .flags = LAT_ADVANCED,
         .label = N_ ("Neutral walls"),
         .tooltip = N_ ("How much of the colour cast of pale surfaces is taken off")),
  PARAM (CHOICE, output, "output", .choices = outputs, .flags = LAT_ADVANCED | LAT_GIMP_ONLY,
         .label = N_ ("Result"),
         .tooltip = N_ (
             "A new image is display-encoded, and exports to a correct JPEG in any colour space")),
  PARAM (BOOL, auto_exposure, "auto-exposure", .initial = TRUE, .flags = LAT_ADVANCED,
         .label = N_ ("Automatic exposure"),
         .tooltip = N_ ("Meter the picture, or else take 0.18 as middle grey")),
  PARAM (BOOL, anchor, "anchor", .initial = TRUE, .flags = LAT_ADVANCED,
         .label = N_ ("Automatic brightness"),
         .tooltip = N_ ("Bring the result to a usual brightness, which most papers do not")),
  PARAM (
      TEXT, pin, "pin", .flags = LAT_NO_CONTROL, .label = N_ ("Hold for a series"),
      .tooltip = N_ (
          "Measurements to use in place of this picture's own, so that a series does not flicker")),
  PARAM (CHOICE, channel, "channel", .choices = channels, .flags = LAT_ADVANCED,
         .label = N_ ("Channel"),
         .tooltip = N_ ("Mapping the brightest channel keeps bright colours saturated, but darkens "
                        "reds and blues")),
  PARAM (CHOICE, colour, "colour", .choices = colour_forms, .flags = LAT_ADVANCED,
         .label = N_ ("Colour"), .tooltip = N_ ("How colour is put back after mapping")),
  PARAM (BOOL, auto_saturation, "auto-saturation", .initial = TRUE, .flags = LAT_ADVANCED,
         .only_with = "colour=auto,power,linear", .label = N_ ("Saturation follows the curve"),
         .tooltip = N_ ("Take colour out where contrast is taken out")),
  PARAM (DOUBLE, desaturate, "desaturate", LAT_RANGE (0, 1, 0), .word = &lat_word_auto,
         .typical = 1, .flags = LAT_ADVANCED, .label = N_ ("Whiten lights"),
         .tooltip = N_ ("Highlight Desaturation, steered by the scene's luminance")),
  PARAM (DOUBLE, desaturate_threshold, "desaturate-threshold", LAT_RANGE (0, 1, 0.5),
         .flags = LAT_ADVANCED, .label = N_ ("Whiten from"),
         .tooltip = N_ ("The share of the peak at which colour starts to fade")),
  PARAM (DOUBLE, desaturate_power, "desaturate-power", LAT_RANGE (0.25, 8, 1),
         .flags = LAT_ADVANCED | LAT_LOGARITHMIC, .label = N_ ("Whiten power"),
         .tooltip = N_ ("Higher keeps colour until nearer the peak")),
  PARAM (DOUBLE, gamma, "gamma", LAT_RANGE (1, 3, LAT_AUTO), .word = &srgb_word, .typical = 2.2,
         .flags = LAT_ADVANCED, .label = N_ ("Gamma"),
         .tooltip = N_ ("The display curve that the exported picture is encoded for")),
  PARAM (CHOICE, expand, "expand", .choices = expansions, .flags = LAT_ADVANCED,
         .label = N_ ("Pseudo-HDR"),
         .tooltip = N_ ("Widen the range of an ordinary photograph first")),
  PARAM (DOUBLE, expand_stops, "expand-stops", LAT_RANGE (0, 4, 1), .flags = LAT_ADVANCED,
         .only_with = "expand=blend", .label = N_ ("Stops"),
         .tooltip = N_ ("Added at each end of the range")),
  PARAM (DOUBLE, expand_threshold, "expand-threshold", LAT_RANGE (0, 0.95, 0.5),
         .flags = LAT_ADVANCED, .only_with = "expand=highlights", .label = N_ ("Expand from"),
         .tooltip = N_ ("The luminance at which highlights begin")),
  PARAM (DOUBLE, expand_peak, "expand-peak", LAT_RANGE (1, 64, 8),
         .flags = LAT_ADVANCED | LAT_LOGARITHMIC, .only_with = "expand=highlights",
         .label = N_ ("Expand to"), .tooltip = N_ ("What white becomes")),
  PARAM (BOOL, wrap, "wrap", .flags = LAT_ADVANCED, .label = N_ ("360° panorama"),
         .tooltip = N_ ("The left and right edges join")),
  PARAM (CHOICE, resolution, "resolution", .choices = resolutions, .flags = LAT_ADVANCED,
         .label = N_ ("Analysis"),
         .tooltip = N_ ("Study a reduced copy, or every pixel, which is slow")),
  LAT_PARAM_LIVE (LatToneSettings),
  LAT_PARAM_END
};

static LatFilter *
follow (LatPicture *picture, const LatSettings *settings, const LatFilter *leader, GError **error)
{
  g_autoptr (LatSettings) pinned = lat_settings_copy (settings);

  lat_settings_set (pinned, "pin", lat_tone_get_pin (leader));
  return lat_tone_analyse (picture, pinned, error);
}

static void
report (const LatFilter *filter, GString *text)
{
  lat_pairs_append (text, "pin", lat_tone_get_pin (filter));
}

static LatPlacement
place (const LatSettings *settings)
{
  return ((const LatToneSettings *) settings->values)->output == LAT_OUTPUT_IMAGE ? LAT_PLACE_IMAGE
                                                                                  : LAT_PLACE_LAYER;
}

const LatTool lat_tone_tool = {
  .table = { .name = "tone",
             .label = N_ ("Tone Map"),
             .blurb = N_ ("Fits the range of an HDR picture to a screen or a print."),
             .params = params,
             .size = sizeof (LatToneSettings),
             .variants = operators },
  .operation = "latitude:tone-map",
  .for_display = TRUE,
  .analyse = lat_tone_analyse,
  .follow = follow,
  .report = report,
  .place = place,
};
