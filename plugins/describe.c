/* The procedure plug-in-hdr-describe, which lists a tool's options.  */
#include "procedure.h"

#include "help/describe.h"

static gboolean
run (LatCall *call, GError **error)
{
  call->text = lat_describe (call->texts[0], error);
  return call->text != NULL;
}

const LatProcedure lat_describe_procedure = {
  .name = "plug-in-hdr-describe",
  .blurb = "Describe the options of a Latitude tool or operator",
  .help = "Returns every key of the topic's options string, with its default, what is allowed and "
          "what it does.",
  .texts
  = { { LAT_VALUE_TEXT, "topic",
        "\"merge\", \"flare\", \"tone\", \"highlights\", \"batch\" or an operator; \"\" lists them",
        NULL } },
  .results = { { LAT_VALUE_TEXT, "text", "The description", NULL } },
  .run = run,
};
