/* Describes a procedure for GIMP's database, in a form that serves both versions of GIMP.  */
#pragma once

#include "host.h"

#define LAT_MENU "<Image>/Filters/HDR"
#define LAT_MAX_TEXTS 3

/* The arguments that follow the run mode, before the procedure's own texts.  */
typedef enum
{
  LAT_TAKES_NOTHING,
  LAT_TAKES_FILES,
  LAT_TAKES_LAYERS, /* an image and its drawables */
  LAT_TAKES_FILE_TO_OPEN,
  LAT_TAKES_FILE_TO_EXPORT
} LatTaking;

typedef enum
{
  LAT_VALUE_END,
  LAT_VALUE_TEXT,
  LAT_VALUE_COUNT,
  LAT_VALUE_IMAGE,
  LAT_VALUE_LAYER
} LatValueKind;

typedef struct
{
  LatValueKind kind;
  const gchar *name, *blurb;
  const gchar *initial; /* of a text, where GIMP has defaults; NULL for "" */
} LatValue;

#define LAT_OPTIONS_TEXT                                                                           \
  {                                                                                                \
    LAT_VALUE_TEXT, "options",                                                                     \
        "Settings as key=value pairs; \"\" gives the defaults. plug-in-hdr-describe lists the "    \
        "keys",                                                                                    \
        NULL                                                                                       \
  }

typedef struct
{
  const gchar *extensions, *magics, *mime_type;
  gboolean before_gimps; /* it takes priority over GIMP's own handler */
  gboolean has_alpha;
} LatFileType;

typedef struct LatProcedure LatProcedure;

/* One call of a procedure.  The entry code fills in the arguments; a call from a menu has only the
 * image and its drawables.  */
typedef struct
{
  const LatProcedure *procedure;
  GimpRunMode mode;
  LatImage image;
  GArray *drawables;                 /* of LatItem */
  GPtrArray *paths;                  /* the files, or the one file */
  const gchar *texts[LAT_MAX_TEXTS]; /* never NULL */

  /* The results.  The image is the layer's.  */
  LatItem layer;
  gint counts[2];
  gchar *text;
} LatCall;

struct LatProcedure
{
  const gchar *name, *blurb, *help, *menu_label;
  const gchar *menus[3];
  LatTaking takes;
  LatValue texts[LAT_MAX_TEXTS + 1], results[3];
  const LatFileType *file_type;
  gboolean (*run) (LatCall *call, GError **error);
  gconstpointer data;
};

extern const LatProcedure lat_develop_procedure, lat_merge_files_procedure,
    lat_merge_layers_procedure, lat_flare_procedure, lat_tone_procedure, lat_highlights_procedure,
    lat_batch_procedure, lat_batch_command_procedure, lat_describe_procedure,
    lat_gain_map_procedure, lat_radiance_load_procedure, lat_radiance_save_procedure,
    lat_logluv_load_procedure, lat_logluv_save_procedure, lat_pfm_save_procedure,
    lat_exr_save_procedure;

/* registry.c: all of them, up to a NULL.  */
extern const LatProcedure *const lat_procedures[];

/* NULL if there is none.  */
const LatProcedure *lat_procedure_named (const gchar *name);

/* A call with no arguments yet.  */
LatCall lat_call_new (const LatProcedure *procedure, GimpRunMode mode);
void lat_call_clear (LatCall *call);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (LatCall, lat_call_clear)

/* Sets Latitude up, runs CALL, and turns its result into GIMP's status.  ERROR must not be
 * NULL.  */
GimpPDBStatusType lat_call_run (LatCall *call, GError **error);

/* Returns the folder of the translations, as a new string.  */
gchar *lat_locale_folder (void);
void lat_bind_translations (void);
