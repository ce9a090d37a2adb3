/* What an operator is.  It studies a LatScene and fills in a LatModel, which takes each pixel:
 *
 *   stops from the average -> plus a local gain -> shade () -> the curve -> display luminance
 *
 * Every part but the curve is optional.  An operator that mixes the channels sets map_rgb () in
 * place of all that.  docs/adding-an-operator.md walks through one.  */
#pragma once

#include "settings/param.h"
#include "tone/levels.h"

#define LAT_CURVE_SIZE 4097
#define LAT_CURVE_STOPS 32.0f /* either side of the average */
#define LAT_MAX_MAPS 6
#define LAT_MAX_CONSTANTS 16

/* The mean display code that automatic brightness aims at.  */
#define LAT_USUAL_BRIGHTNESS 0.45f

/* The model's maps under a span.  */
typedef const gfloat (*LatMapRows)[LAT_SPAN];

typedef struct LatModel LatModel;
struct LatModel
{
  LatPlane *slope, *offset;     /* the gain is SLOPE * stops + OFFSET; either may be NULL */
  LatPlane *maps[LAT_MAX_MAPS]; /* for shade () and map_rgb (), enlarged bilinearly */
  void (*shade) (const LatModel *model, LatMapRows maps, gfloat *stops, gint count);
  void (*map_rgb) (const LatModel *model, LatMapRows maps,
                   LatSpan *span);     /* its input is light divided by the average */
  gfloat constants[LAT_MAX_CONSTANTS]; /* for those two functions, and for the curve */
  gconstpointer state;                 /* more for the curve, needed only while it is tabulated */
  gfloat curve[LAT_CURVE_SIZE];
  gfloat (*saturation) (const LatModel *model,
                        gfloat display); /* in place of the one that follows the curve's slope */
  LatPlane *table;                       /* more for map_rgb () */
  gboolean has_colour;                   /* map_rgb () gives the operator's own form of colour */
};

typedef struct
{
  LatTable table; /* its blurb says when to choose the operator */
  void (*analyse) (gconstpointer settings, const LatScene *scene, LatModel *model);
  gint side;             /* of its working copy, if not LAT_WORKING_SIDE */
  gboolean by_value;     /* it maps the largest channel by default, not luminance */
  gboolean spares_black; /* what no frame recorded is not metered */
  LatColourForm colour;  /* its own form, if not the linear one */
} LatOperator;

#define LAT_KEY_PARAM(Type)                                                                        \
  LAT_PARAM (DOUBLE, Type, key, "key", LAT_RANGE (0.02, 1, 0.18), .flags = LAT_LOGARITHMIC,        \
             .label = N_ ("_Key"),                                                                 \
             .tooltip = N_ ("Where the average falls: low for night, high for snow"))

/* Display luminance for STOPS, made brighter by SHIFT stops.  */
typedef gfloat (*LatCurve) (const LatModel *model, gfloat stops, gfloat shift);

/* Sets the gain that takes the scene's stops to TARGET.  The gain is stored as a guided filter's
 * coefficients (He and Sun, "Fast Guided Filter", 2015), since enlarging the gain itself would put
 * halos on edges.  */
void lat_model_set_target (LatModel *model, const LatScene *scene, const LatPlane *target);

/* Sets the first two maps, so that SOLUTION is the first times the stops, plus the second.  */
void lat_model_set_solution (LatModel *model, const LatScene *scene, const LatPlane *solution);

/* Tabulates CURVE, shifted by the user's exposure.  */
void lat_model_set_curve (LatModel *model, const LatScene *scene, LatCurve curve);

/* The same, but it first finds the shift at which the mean display code is BRIGHTNESS, and the
 * levels that give black and white.  With "anchor=no" the shift is UNANCHORED, and there are no
 * levels.  */
void lat_model_anchor_curve (LatModel *model, const LatScene *scene, LatCurve curve,
                             gfloat brightness, gfloat unanchored);

/* Completes MODEL for an operator whose result is TARGET, with a photographic shoulder at the usual
 * brightness.  With "anchor=no" the curve is linear, as in the papers, and its white is WHITE
 * stops, or the 99.5th percentile if that is NaN.  It uses the last of the constants.  */
void lat_model_finish (LatModel *model, const LatScene *scene, const LatPlane *target,
                       gfloat white);

/* Brightens DISPLAY, which is within 0..1 already, by SHIFT stops without clipping it.  */
gfloat lat_lift (gfloat display, gfloat shift);

/* Bisects for the shift at which BRIGHTNESS_AT, which must rise, gives BRIGHTNESS.  */
gfloat lat_solve_shift (gfloat (*brightness_at) (gconstpointer data, gfloat shift),
                        gconstpointer data, gfloat brightness);

/* Scales TARGET down if its percentiles TAIL and 100 - TAIL are over STOPS apart.  */
void lat_limit_range (LatPlane *target, const LatScene *scene, gdouble tail, gfloat stops);

LAT_INLINE gfloat
lat_curve_position (gfloat stops)
{
  return (stops + LAT_CURVE_STOPS) * ((LAT_CURVE_SIZE - 1) / (2 * LAT_CURVE_STOPS));
}

LAT_INLINE gfloat
lat_curve_stops (gint index)
{
  return (gfloat) index * (2 * LAT_CURVE_STOPS / (LAT_CURVE_SIZE - 1)) - LAT_CURVE_STOPS;
}

/* For the renderer.  The first samples MAPS under PLACE, and the second converts STOPS to the
 * curve's input.  */
void lat_model_read_maps (const LatModel *model, const LatSpan *place, gboolean wrap,
                          gfloat (*maps)[LAT_SPAN]);
void lat_model_apply_gain (const LatModel *model, const LatSpan *place, gboolean wrap, gfloat floor,
                           LatMapRows maps, gfloat *stops);

/* Returns a new plane: the curve's input at each of the scene's pixels.  */
LatPlane *lat_model_probe (const LatModel *model, const LatScene *scene);
