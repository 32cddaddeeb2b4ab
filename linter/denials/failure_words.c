#include "denials/failure_words.h"

#define NAME "([\\w-]+)"
#define PROPERTY "([\\w.$@:*-]+)"
#define PATH "(?<![\\w./@+-])(?<file>[\\w./@+-]+)"
#define QUOTE "(?:\\\\?\"|&quot;)"
#define FROZEN_COPY "(?:prebuilts/api/[\\d.]+/)?"
#define NEW_LINE "(?: |\\\\n)*"

#define IN_BRACKETS "(?:\\s*\\[|,\\s*)" NAME
#define ON_ONE_LINE ",?\\h*" NAME
#define ONE_TO_A_LINE "(?=\\h*\\n) " NAME "(?=\\h*\\n)"
#define TYPES_OR_PAIRS "(?|\\h*" NAME "| \\('" NAME "', '[^']*'\\))"
#define AFTER_ATTRIBUTE " attribute(?:: |\\. Violator types and corresponding paths:)"

#define VIOLATOR FAILURE_OF_RULE, "a domain is exempt from a ban of Treble", "treble-violator"
#define CORE_WRITER                                                                                \
    FAILURE_OF_RULE, "GTS: a core domain may write vendor properties",                             \
        "vendor-write-violator core-writes-vendor-property"
#define NAMESPACES "vendor-name-namespace product-name-namespace"
#define TYPE_NAMESPACES "vendor-type-namespace platform-type-namespace"
#define FROZEN                                                                                     \
    FAILURE_OF_RULE, "the platform's policy differs from its frozen copy", "frozen-policy"
#define SEAPP FAILURE_OF_RULE, "seapp_contexts is not valid", "seapp-contexts"
#define OTHER_POLICIES "other-policy-does-not-compile split-build"
#define SECILC                                                                                     \
    FAILURE_TO_COMPILE, "secilc cannot compile the policy",                                        \
        "compat-mapping breaks-under-gsi " OTHER_POLICIES
#define LABELS "file-contexts service-contexts contexts-unknown-type"

static const char KEEP_AOSP_LINES[] =
    "put the platform's contexts file back as AOSP has it, and keep your own lines in the file of "
    "system_ext or product";

const FailureWords FAILURE_WORDS[] = {
    /* SELinuxHostTest, of GTS and of CTS */
    {CORE_WRITER, .head = "ban on writing vendor system properties:", .item = IN_BRACKETS},
    {CORE_WRITER, .head = "ForCoreWritingVendorSysprops(?=.{0,20}(?i:fail)|\\s*\\z)"},
    {VIOLATOR, .head = "ban on Binder:", .item = IN_BRACKETS,
     .attribute = "binder_in_vendor_violators"},
    {VIOLATOR, .head = "ban on socket communications between core and vendor:", .item = IN_BRACKETS,
     .attribute = "socket_between_core_and_vendor_violators"},
    {VIOLATOR, .head = "ban on executing files in /system:", .item = IN_BRACKETS,
     .attribute = "vendor_executes_system_violators"},
    {VIOLATOR, .head = "ban on socket usage from HAL servers:", .item = IN_BRACKETS,
     .attribute = "hal_automotive_socket_exemption"},
    {VIOLATOR, .head = "(?<=from\\s)ban on (?:[\\w/,-]+ ){0,12}[\\w/]{1,40}:(?=\\s*\\[)",
     .item = IN_BRACKETS},
    {VIOLATOR, .head = "were found using this attribute:", .item = IN_BRACKETS,
     .attribute = "update_provider"},
    {VIOLATOR, .head = "testNoExemptionsFor(?!CoreWriting)\\w{1,80}+(?=.{0,20}(?i:fail)|\\s*\\z)"},
    {FAILURE_OF_RULE, "a domain is permissive", "permissive-domain",
     .head = "(?:found to be in permissive mode|List of invalid domains):(?=\\h*\\n)",
     .item = ONE_TO_A_LINE},
    {FAILURE_OF_RULE, "CTS: a type is trusted by MLS", "trusted-app-type",
     .head = "Attribute mlstrusted\\w+ includes " NAME},
    {FAILURE_OF_RULE, "CTS: the policy has a boolean", "policy-boolean",
     .head = "The policy contained booleans:"},
    {FAILURE_OF_RULE, "CTS: a line of AOSP's contexts files is missing", "",
     .head = "did not include the AOSP entries|Error: (?:Line removed|Lines do not match):",
     .advice = KEEP_AOSP_LINES},
    {FAILURE_OF_RULE, "CTS: a contexts file is not valid", LABELS,
     .head = "(?:file_contexts|service_contexts file) was invalid:"},
    {FAILURE_OF_RULE, "CTS: property_contexts is not valid",
     "contexts-syntax contexts-duplicate contexts-unknown-type",
     .head = "property_contexts file was invalid:"},
    {SEAPP, .head = "seapp_contexts file was invalid:"},

    /* VTS's vts_treble_sys_prop_test */
    {FAILURE_OF_RULE, "VTS: a property has the wrong namespace", NAMESPACES,
     .head = "propert(?:y|ies|es) \\((?=[^()]*\\) ha(?:s|ve) wrong namespace)",
     .item = "\\s*" PROPERTY},
    {FAILURE_OF_RULE, "VTS: a property has a type of the other side", TYPE_NAMESPACES,
     .head = "have wrong property types:",
     .item = NEW_LINE "name: \\S{1,200} type: u:object_r:" NAME ":s0"},
    {FAILURE_OF_RULE, "VTS: actionable properties are not enforced", "actionable-property-disabled",
     .head = "ro\\.actionable_compatible_property\\.enabled must be true"},
    {FAILURE_OF_RULE, "VTS: an exported property is not as in AOSP", "",
     .head = "Exported property \\(" PROPERTY "\\) (?:is modified|doesn)",
     .advice = KEEP_AOSP_LINES},

    /* checkpolicy, sepolicy-analyze (also in CTS) and secilc */
    {FAILURE_OF_ACCESS, "a neverallow is broken", "",
     .head = "violated by allow(?:xperm)? " NAME " " NAME ":" NAME
             "(?: \\{(?<permissions>[\\w\\s]*))?"},
    {FAILURE_OF_ACCESS, "a neverallow is broken", "",
     .head = "allow at [^(]{1,500}\\(allowx? " NAME " " NAME " \\((?:ioctl )?" NAME
             " \\((?<permissions>[\\w\\s]*)"},
    {FAILURE_OF_RULE, "a neverallow is broken", "neverallow property-neverallow",
     .head = "neverallow (?:failures occurred|check failed at)|when validating the SELinux"},
    {FAILURE_TO_COMPILE, "checkpolicy cannot compile the policy", OTHER_POLICIES " stray-character",
     .head = PATH ":(?<line>\\d+):[\\s*]*ERROR\\** '(?|unknown type " NAME "|attribute " NAME
                  " is not|Duplicate declaration of type[^:]{1,60}: (?:type|attribute) " NAME "|)"},
    {FAILURE_TO_COMPILE, "m4 cannot read the policy", OTHER_POLICIES,
     .head = "m4:" PATH ":(?<line>\\d+): ERROR: end of file"},
    {SECILC, .head = "Re-declaration of type\\w* " NAME},
    {SECILC, .head = "Failed to resolve (?:\\w+ statement at|permission "
                     "\\w++(?=\\h*(?:\\n|$)))|Found conflicting "
                     "genfscon|is invalid for "
                     "role object_r|secilc(?: exited with status|: Could not open file)|Failed to "
                     "compile cildb"},

    {FAILURE_OF_RULE, "a neverallow names an expanded attribute", "split-build",
     .head = "(?<![\"\\\\])sepolicy-analyze failed\\. This is most likely"},

    /* sepolicy_tests and treble_sepolicy_tests (also in CTS) */
    {FAILURE_OF_RULE, "a domain on /system is no coredomain", "system-domain-not-core",
     .head = "because they are executed off of /system: ", .item = ON_ONE_LINE},
    {FAILURE_OF_RULE, "a domain on /vendor is a coredomain", "vendor-domain-is-core",
     .head = "executed off of /vendor or /system/vendor: ", .item = ON_ONE_LINE},
    {FAILURE_OF_RULE, "a domain's programs are on both sides, or on neither",
     "system-domain-not-core vendor-domain-is-core",
     .head = "(?:domain is system and vendor:|Unrecognized entrypoint for) " NAME},
    {FAILURE_OF_RULE, "a label lacks an attribute", "label-lacks-attribute",
     .head = "must be associated with the " QUOTE NAME QUOTE AFTER_ATTRIBUTE,
     .item = TYPES_OR_PAIRS},
    {FAILURE_OF_RULE, "a label has a wrong attribute", "label-has-attribute",
     .head = "must not be associated with the " QUOTE NAME QUOTE AFTER_ATTRIBUTE,
     .item = TYPES_OR_PAIRS},
    {FAILURE_OF_RULE, "a property type has two owners", "property-with-two-owners",
     .head = "both system_property_type and vendor_property_type: ", .item = ON_ONE_LINE},
    {VIOLATOR, .head = "against use of the " NAME " attribute: ", .item = ON_ONE_LINE},
    {FAILURE_OF_RULE, "an isolated app has too much access", "isolated-app-access",
     .head = "prohibited permission granted for isolated like types"},
    {FAILURE_OF_RULE, "a mapping file lacks a public type", "compat-mapping",
     .head =
         "(?:entry into|declaration in) the compatibility mapping (?:[^,]{0,100}, where V\\.v is "
         "the latest API level\\.|file\\(s\\) (?:found in \\S{1,200}|\\.\\.\\.)) ",
     .item = ON_ONE_LINE},

    /* the freeze test: diff speaks the user's language, so only its paths count */
    {FROZEN, .head = "The following public (?:types|attributes) were (?:added|removed): ",
     .item = ON_ONE_LINE},
    {FROZEN, .head = "sepolicy/" FROZEN_COPY "(?<file>(?:public|private)/\\S{1,200}) \\S{1,200} "
                     "\\S{0,200}sepolicy/" FROZEN_COPY "\\k<file> [^/\\s]"},
    {FROZEN, .head = "Only in \\S{0,200}sepolicy/" FROZEN_COPY "(?<folder>(?:public|private)"
                     "[^\\s:]{0,200}): " PATH},

    /* the build's other tests */
    {FAILURE_OF_RULE, "a vendor's property is outside its namespace",
     NAMESPACES " " TYPE_NAMESPACES, .head = "violations? found:(?= \\S{1,200} u:object_r:)",
     .item = " " PROPERTY " u:object_r:.*"},
    {FAILURE_OF_RULE, "a property is assigned twice", "duplicate-property",
     .head = "found duplicate (?:optional )?sysprop assignments:", .item = " " PROPERTY "[?]?=.*"},
    {FAILURE_OF_RULE, "a property's value is too long", "prop-value-type",
     .head = "error: " PROPERTY " cannot exceed \\d+ bytes"},
    {FAILURE_OF_RULE, "a .sysprop file and property_contexts disagree", "sysprop-type",
     .head = "Type of prop '" PROPERTY "' is incompatible with property_contexts"},
    {FAILURE_OF_RULE, "a label's type is missing, or of the wrong kind", LABELS,
     .head = "(?|context_from_record: type " NAME " is not defined|Error: type " QUOTE NAME QUOTE
             " is not of set)"},
    {SEAPP, .head = "(?|validate key " QUOTE "(?:domain|type)" QUOTE " for value " QUOTE NAME
                    "|coredomain assigned to domain " QUOTE NAME ")"},
    {SEAPP, .head =
                "Could not validate key \\S{1,200} for value|violates neverallow in File|Duplicate "
                "line detected in"},
    {FAILURE_OF_RULE, "a .sysprop file differs from its API file", "sysprop-api",
     .head = "(?<!\\\\n)API of sysprop_library \\S{1,200} doesn't match"},
    {FAILURE_OF_RULE, "a service has no fuzzer", "service-without-fuzzer",
     .head = "Service '([^'\\s]+)' is being added, but we have no fuzzer"},
    {FAILURE_OF_RULE, "file_contexts and its test data disagree", "file-contexts-test-data",
     .head = "No test entries were found for the contexts above|Incorrect type for \\S{1,200} "
             "resolved to"},
    {FAILURE_OF_RULE, "keys.conf is not valid", "signing-keys",
     .head = "Duplicate tag detected @|does not exist or is not a file!|Invalid certificate, cert|"
             "\\d in pem file: "},
    {FAILURE_OF_RULE, "an init script is not valid", "init-script",
     .head = "host_init_verifier: " PATH ": (?<line>\\d+):"},
    {FAILURE_OF_RULE, "an init script is not valid", "init-script",
     .head = "Failed to parse init script(?:s| '\\S{1,200}') with"},

    {FAILURE_OF_ANY_KIND, "", "", .head = "FAILED: |Assertion(?:Failed)?Error|\\sfail: "},
    {0},
};
