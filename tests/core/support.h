/* What the core's tests share.  */
#pragma once

#include "batch/batch.h"
#include "develop/deliver.h"

#include "formats/formats.h"
#include "image/filter.h"
#include "merge/merge.h"
#include "studio.h"
#include "tool/tool.h"

/* Defines and registers a test.  Its path reads as what it claims.  */
#define CLAIM(path)                                                                                \
  static void G_PASTE (claim_, __LINE__) (void);                                                   \
  __attribute__ ((constructor)) static void G_PASTE (register_, __LINE__) (void)                   \
  {                                                                                                \
    add_claim (path, G_PASTE (claim_, __LINE__));                                                  \
  }                                                                                                \
  static void G_PASTE (claim_, __LINE__) (void)

void add_claim (const char *path, GTestFunc test);

#define assert_near(found, wanted, tolerance)                                                      \
  g_assert_cmpfloat (fabs ((double) (found) - (double) (wanted)), <=, tolerance)
#ifdef LAT_HAS_HEIF
#define READS_HEIF TRUE
#else
#define READS_HEIF FALSE
#endif

/* Unix allows a name that is not UTF-8, and quotes in one.  */
#ifdef G_OS_UNIX
#define ODD_LETTER "\xe9"
#define QUOTE "\""
#else
#define ODD_LETTER "é"
#define QUOTE "+"
#endif

#define COUNT(array) ((int) G_N_ELEMENTS (array))

/* Checks that ERROR is set and has each of the NULL-terminated words, and clears it.  */
void assert_message (GError **error, ...) G_GNUC_NULL_TERMINATED;

/* A path in a folder that is removed after the run; the string lives as long.  */
const char *scratch (const char *format, ...) G_GNUC_PRINTF (1, 2);
const char *write_scratch (const char *name, const void *bytes, gssize size);
int count_files (const char *folder);

/* A file among the sample photographs, or NULL, having skipped the test, without them.  */
const char *photograph (const char *name);

void set_threads (int count);

LatPlane *random_plane (int width, int height, guint seed);
double largest_difference (const LatPlane *a, const LatPlane *b);

LatPicture *flat_picture (int width, int height, float red, float green, float blue);

/* Blotches a few pixels wide, a stop or so either side of LEVEL.  */
LatPicture *textured_picture (int width, int height, float level, guint seed);
LatPicture *copy_picture (const LatPicture *picture);
LatPicture *picture_in_space (const LatPicture *picture, const Babl *space);
void fill_box (LatPicture *picture, int x, int y, int width, int height, float red, float green,
               float blue);
float pixel (const LatPicture *picture, int channel, int x, int y);
void assert_within (const LatPicture *picture, float low, float high);
void assert_identical (const LatPicture *a, const LatPicture *b);

/* The mean difference in 8-bit display levels.  */
double levels_apart (const LatPicture *a, const LatPicture *b);

/* The mean error in stops inside a MARGIN, after the one best exposure factor.  */
double stops_apart (const LatPicture *found, const LatPicture *truth, int margin);

LatSettings *settings_of (const LatTable *table, const char *options);
LatFilter *filter_of (const LatTool *tool, LatPicture *picture, const char *options);
LatPicture *run_tool (const LatTool *tool, LatPicture *picture, const char *format, ...)
    G_GNUC_PRINTF (3, 4);

/* The studio's scene, scaled so that three frames two stops apart hold all of it but the sun.  */
LatPicture *bracket_scene (int width, int height, guint seed);

/* Three frames, two stops apart about MODEL's exposure.  */
GPtrArray *shoot_three (const LatPicture *scene, LatShutter model);
GPtrArray *new_frames (void);
LatFrame *frame_at (GPtrArray *frames, int index);
LatMerge *try_merge (GPtrArray *frames, const char *options, GError **error);
LatMerge *merge_of (GPtrArray *frames, const char *options);
LatPicture *merged (GPtrArray *frames, const char *options);
/* EARLIER may be NULL.  */
LatDevelopment *developed (GPtrArray *frames, const char *options, const LatDevelopment *earlier);

/* The file's picture in linear sRGB, as a viewer would show it.  */
LatPicture *opened (const char *path);
void tag_file (const char *path, const char *tag, const char *value);
/* A new text, or NULL.  */
char *tag_of (const char *path, const char *tag);

/* A camera's card, in a folder of the scratch space.  */
typedef struct
{
  const char *folder;
  int number;
  double clock; /* 0 for a camera that has none */
  gboolean untagged, lamp;
  gboolean burst; /* frames follow each other within a second, and not three */
} Card;

/* Adds JPEGs of the landscape SEED.  STOPS lists the exposures, with spaces between.  */
void shoot_onto (Card *card, guint seed, const char *stops);
/* EXPECTED has the sizes of the folder's brackets, with spaces between.  */
void assert_groups (const char *folder, const char *options, const char *expected);
/* LOG, unless NULL, gets the failures and the listed brackets.  With an ERROR, it must fail.  */
LatBatch run_batch (const char *in, const char *out, const char *options, GString *log,
                    GError **error);
gboolean go_on (gpointer data, double fraction);
