#include "merge/settings.h"

#include "base/limits.h"

static const LatChoice aligners[] = { { "auto", N_ ("Automatic") },
                                      { "homography", N_ ("Hand-held (homography)") },
                                      { "mtb", N_ ("Shifts only (threshold bitmaps)") },
                                      { "flow", N_ ("Parallax (optical flow)") },
                                      { "none", N_ ("None") },
                                      { NULL, NULL } };

static const LatChoice responses[] = { { "auto", N_ ("Recovered") },
                                       { "debevec", N_ ("Debevec-Malik") },
                                       { "mitsunaga", N_ ("Mitsunaga-Nayar") },
                                       { "robertson", N_ ("Robertson") },
                                       { "srgb", N_ ("sRGB") },
                                       { "gamma", N_ ("Gamma") },
                                       { "linear", N_ ("Linear") },
                                       { NULL, NULL } };

static const LatChoice weights[] = { { "noise", N_ ("Least noise") },
                                     { "triangle", N_ ("Triangle") },
                                     { "hat", N_ ("Broad hat") },
                                     { "gaussian", N_ ("Gaussian") },
                                     { "mann-picard", N_ ("Mann-Picard") },
                                     { "mitsunaga", N_ ("Mitsunaga-Nayar") },
                                     { NULL, NULL } };

static const LatChoice ghosts[] = { { "auto", N_ ("Automatic") },
                                    { "reference", N_ ("Keep the reference frame") },
                                    { "flow", N_ ("Optical flow") },
                                    { "variance", N_ ("Variance") },
                                    { "entropy", N_ ("Entropy") },
                                    { "khan", N_ ("Keep what most frames show") },
                                    { "none", N_ ("None") },
                                    { "trails", N_ ("Keep light trails") },
                                    { NULL, NULL } };

static const LatChoice results[] = { { "radiance", N_ ("HDR, for tone mapping") },
                                     { "fusion", N_ ("Exposure fusion, finished") },
                                     { NULL, NULL } };

static const LatChoice scales[] = { { "reference", N_ ("As the reference frame") },
                                    { "absolute", N_ ("Absolute") },
                                    { NULL, NULL } };

static const LatChoice corrections[] = {
  { "auto", N_ ("In RAW files") }, { "yes", N_ ("Yes") }, { "no", N_ ("No") }, { NULL, NULL }
};

#define PARAM(kind, ...) LAT_PARAM (kind, LatMergeSettings, __VA_ARGS__)

static const LatParam params[] = {
  PARAM (INT, reference, "reference", LAT_OR_AUTO (1, LAT_MAX_FRAMES, 1),
         .flags = LAT_NO_CONTROL | LAT_ONE_JOB, .label = N_ ("Reference"),
         .tooltip = N_ ("The frame whose geometry and moving subjects are kept, counted from 1")),
  PARAM (TEXT, times, "times", .flags = LAT_NO_CONTROL | LAT_ONE_JOB, .label = N_ ("Exposures"),
         .tooltip = N_ ("Times (1/250 1/60 1/15) or EV steps (-2 0 +2), in place of the metadata")),
  PARAM (CHOICE, align, "align", .choices = aligners, .former = "homography", .former_until = 1,
         .label = N_ ("Ali_gnment"),
         .tooltip = N_ ("How the camera's movement between frames is undone")),
  PARAM (INT, mtb_exclusion, "mtb-exclusion", LAT_RANGE (0, 16, 4), .flags = LAT_ADVANCED,
         .only_with = "align=mtb", .label = N_ ("Noise margin"),
         .tooltip = N_ ("Codes this close to the threshold are ignored")),
  PARAM (CHOICE, ghosts, "ghosts", .choices = ghosts, .former = "reference", .former_until = 1,
         .label = N_ ("Ghos_ts"),
         .tooltip = N_ ("How things that moved between frames are shown only once")),
  PARAM (DOUBLE, ghost_strength, "ghost-strength", LAT_RANGE (0, 1, 0.5),
         .only_with = "ghosts=auto,reference,flow,variance,entropy,khan", .label = N_ ("Stre_ngth"),
         .tooltip = N_ ("Higher removes fainter ghosts, and leaves more noise")),
  PARAM (INT, khan_rounds, "khan-rounds", LAT_RANGE (1, 10, 5), .flags = LAT_ADVANCED,
         .only_with = "ghosts=khan", .label = N_ ("Rounds"),
         .tooltip = N_ ("How often the estimate is refined")),
  PARAM (TEXT, strokes, "strokes", .flags = LAT_NO_CONTROL | LAT_ONE_JOB,
         .label = N_ ("Ghost brush"),
         .tooltip = N_ ("Where one frame alone is shown: FRAME RADIUS X Y X Y ...; the next "
                        "stroke. Frame 0 erases")),
  PARAM (BOOL, crop, "crop", .initial = TRUE, .label = N_ ("Cro_p to the common area"),
         .tooltip = N_ ("Keep only what all frames cover, or else the whole reference frame")),
  PARAM (CHOICE, lens, "lens", .choices = corrections, .flags = LAT_FRAMING,
         .label = N_ ("Lens profile"),
         .tooltip = N_ ("Correct distortion and vignetting, if Lensfun knows the lens")),
  PARAM (DOUBLE, angle, "angle", LAT_RANGE (-45, 45, 0), .flags = LAT_FRAMING | LAT_ONE_JOB,
         .label = N_ ("Straighten"),
         .tooltip = N_ ("Degrees by which the picture is turned anticlockwise; the empty corners "
                        "are cropped off")),
  PARAM (DOUBLE, verticals, "verticals", LAT_RANGE (-40, 40, 0), .flags = LAT_FRAMING | LAT_ONE_JOB,
         .label = N_ ("Verticals"),
         .tooltip
         = N_ ("Degrees by which the camera pointed up; buildings that lean back are set upright")),
  PARAM (TEXT, area, "area", .flags = LAT_NO_CONTROL | LAT_ONE_JOB, .label = N_ ("Crop"),
         .tooltip = N_ ("The part kept, as LEFT TOP RIGHT BOTTOM from 0 to 1; if empty, the aspect "
                        "that the camera was set to")),
  PARAM (DOUBLE, denoise, "denoise", LAT_RANGE (0, 1, 0.5), .flags = LAT_ADVANCED,
         .only_with = "result=radiance", .label = N_ ("Denoise"),
         .tooltip = N_ ("How much of the measured noise is removed; 0 leaves it all")),
  PARAM (BOOL, even, "even", .initial = TRUE, .flags = LAT_ADVANCED,
         .label = N_ ("Even out the frames"),
         .tooltip = N_ ("Undo drifting white balance, flicker and vignetting between frames")),
  PARAM (CHOICE, fringes, "defringe", .choices = corrections, .flags = LAT_ADVANCED,
         .label = N_ ("Defringe"),
         .tooltip = N_ ("Measure the lens's lateral chromatic aberration, and correct it")),
  PARAM (BOOL, gain_map, "gain-map", .flags = LAT_ADVANCED, .label = N_ ("Apply gain maps"),
         .tooltip = N_ ("Read a phone's HDR JPEG with the light above white that it holds")),
  PARAM (BOOL, wrap, "wrap", .flags = LAT_ADVANCED, .label = N_ ("360° panorama"),
         .tooltip = N_ ("The left and right edges join; frames tagged equirectangular always do")),
  PARAM (CHOICE, result, "result", .choices = results, .flags = LAT_ADVANCED,
         .label = N_ ("Result"),
         .tooltip = N_ ("The scene's linear light, or a blend that is ready for display")),
  PARAM (DOUBLE, fusion_contrast, "fusion-contrast", LAT_RANGE (0, 2, 1), .flags = LAT_ADVANCED,
         .only_with = "result=fusion", .label = N_ ("Contrast"),
         .tooltip = N_ ("How much the blend favours detail")),
  PARAM (DOUBLE, fusion_saturation, "fusion-saturation", LAT_RANGE (0, 2, 1), .flags = LAT_ADVANCED,
         .only_with = "result=fusion", .label = N_ ("Saturation"),
         .tooltip = N_ ("How much the blend favours colour")),
  PARAM (DOUBLE, fusion_exposedness, "fusion-exposedness", LAT_RANGE (0, 2, 1),
         .flags = LAT_ADVANCED, .only_with = "result=fusion", .label = N_ ("Mid-tones"),
         .tooltip = N_ ("How much the blend favours mid-tones")),
  PARAM (CHOICE, scale, "scale", .choices = scales, .flags = LAT_ADVANCED,
         .only_with = "result=radiance", .label = N_ ("Scale"),
         .tooltip = N_ ("Absolute keeps one scale across brackets: 1 is about 100 cd/m²")),
  PARAM (CHOICE, response, "response", .choices = responses, .flags = LAT_ADVANCED,
         .label = N_ ("Response"), .tooltip = N_ ("The camera's curve from codes to light")),
  PARAM (DOUBLE, lambda, "lambda", LAT_RANGE (0.1, 1000, 10),
         .flags = LAT_ADVANCED | LAT_LOGARITHMIC, .only_with = "response=auto,debevec",
         .label = N_ ("Smoothness"),
         .tooltip = N_ ("How strongly the recovered curve is kept smooth")),
  PARAM (INT, samples, "samples", LAT_RANGE (20, 100000, 2000),
         .flags = LAT_ADVANCED | LAT_LOGARITHMIC, .only_with = "response=debevec",
         .label = N_ ("Samples"),
         .tooltip = N_ ("How many places in the picture the curve is fitted to")),
  PARAM (INT, degree, "degree", LAT_OR_AUTO (2, 10, 5), .flags = LAT_ADVANCED,
         .only_with = "response=mitsunaga", .label = N_ ("Degree"),
         .tooltip = N_ ("The degree of the polynomial; auto takes the rising one that fits best")),
  PARAM (BOOL, refine_ratios, "refine-ratios", .initial = TRUE, .flags = LAT_ADVANCED,
         .only_with = "response=mitsunaga", .label = N_ ("Refine the exposures"),
         .tooltip = N_ ("Fit the ratios between frames together with the curve")),
  PARAM (BOOL, per_channel, "per-channel", .flags = LAT_ADVANCED,
         .only_with = "response=debevec,mitsunaga", .label = N_ ("A curve for each channel"),
         .tooltip = N_ ("Recover red, green and blue separately, as the papers do")),
  PARAM (INT, robertson_rounds, "robertson-rounds", LAT_RANGE (1, 100, 15), .flags = LAT_ADVANCED,
         .only_with = "response=robertson", .label = N_ ("Rounds"),
         .tooltip = N_ ("How often the estimate is refined")),
  PARAM (DOUBLE, gamma, "gamma", LAT_RANGE (1, 3, 2.2), .flags = LAT_ADVANCED,
         .only_with = "response=gamma", .label = N_ ("Gamma"),
         .tooltip = N_ ("Light is the code raised to this power")),
  PARAM (TEXT, response_file, "response-file", .flags = LAT_NO_CONTROL,
         .label = N_ ("Response file"),
         .tooltip = N_ ("A saved curve to use, in place of recovering one")),
  PARAM (TEXT, save_response, "save-response",
         .flags = LAT_WRITES_FILE | LAT_NO_CONTROL | LAT_ONE_JOB, .label = N_ ("Save the response"),
         .tooltip = N_ ("A text file to write the curve to")),
  PARAM (CHOICE, weights, "weights", .choices = weights, .flags = LAT_ADVANCED,
         .only_with = "result=radiance", .label = N_ ("Weights"),
         .tooltip = N_ ("How much each frame counts at each brightness")),
  PARAM (BOOL, keep_frames, "keep-frames", .flags = LAT_ADVANCED,
         .label = N_ ("Add the aligned frames as layers"),
         .tooltip = N_ ("With their ghost masks, to be retouched and merged again")),
  LAT_PARAM_END
};

const LatTable lat_merge_table
    = { .name = "merge",
        .label = N_ ("Merge Exposures to HDR"),
        .blurb = N_ ("Merges a bracket of exposures into one picture of the scene's light."),
        .params = params,
        .size = sizeof (LatMergeSettings) };

gboolean
lat_is_framed (const LatMergeSettings *options)
{
  return options->angle != 0 || options->verticals != 0 || *options->area;
}
