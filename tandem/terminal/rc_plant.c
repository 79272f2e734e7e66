/* Recent change of directory numbers, trunk groups and their members (AT&T Table I). The keywords
 * are our own. */
#include "tandem/terminal/message.h"

const char *const alternate_keywords[] = {"NEVER", "BUSY", "NIGHT", "BOTH", NULL};
static const char *const direction_names[] = {"IN", "OUT", NULL};

static bool lists(const Tn *numbers, size_t count, Tn dn)
{
    while (count > 0 && numbers[count - 1] != dn)
        count--;
    return count > 0;
}

static bool group_needs(const GroupSpec *spec, Tn dn)
{
    for (unsigned i = 0; i < spec->in.test_code_count; i++) {
        if (spec->in.test_codes[i].destination == dn)
            return true;
    }
    return lists(spec->out.speed_calls, SPEED_CALLS, dn);
}

/* A number with no entry is any telephone's, so calls that still led to it would ring there. */
static bool remove_line(const Order *order, const DnEntry *entry)
{
    const Office *office = order->tandem->office;
    GArray *dns = order->translators->dns;
    for (unsigned esn = 1; esn <= MOST_ESNS; esn++) {
        const EsnEntry *each = &order->translators->esns[esn];
        if (each->primary == entry->dn || lists(each->transfer, TRANSFER_DIGITS, entry->dn))
            return order_refuse(order, "ESN %u still leads to that number", esn);
    }
    for (guint i = 0; i < dns->len; i++) {
        const DnEntry *other = &g_array_index(dns, DnEntry, i);
        if (other != entry && other->forward_to == entry->dn)
            return order_refuse(order, "%s still forwards to that number", other->name);
    }
    for (unsigned tgn = 1; tgn <= HIGHEST_TGN; tgn++) {
        if (office->groups[tgn] && tgn != entry->tgn && group_needs(office->groups[tgn], entry->dn))
            return order_refuse(
                order, "a speed call or test code of group %u still leads to that number", tgn);
    }
    if (office->basic_911.psap == entry->dn || office->local.screened_to == entry->dn)
        return order_refuse(order, "the office's Basic 911 or screened calls go to that number");
    g_array_remove_index(dns, (guint)(entry - (const DnEntry *)(void *)dns->data));
    return true;
}

static bool check_psap_line(const Order *order, const DnEntry *entry)
{
    const GroupSpec *group = office_psap(order->tandem->office, entry->tgn);
    if (!group)
        return order_refuse(order, "there is no PSAP trunk group %u; build it first with RC:TG",
                            entry->tgn);
    if (group->out.kind == PSAP_RINGING && entry->forward_to)
        return order_refuse(order, "a ringing PSAP can have no alternate");
    for (guint i = 0; i < order->translators->dns->len; i++) {
        const DnEntry *other = &g_array_index(order->translators->dns, DnEntry, i);
        if (other->tgn == entry->tgn && other->dn != entry->dn)
            return order_refuse(order, "group %u already has the number %s", entry->tgn,
                                tn_label(other->dn).text); /* AT&T 3.35(a) */
    }
    return true;
}

static bool change_line(const Order *order)
{
    const Tn dn = order_number(order, "DN", 0);
    const DnEntry *old = translators_dn(order->translators, dn);
    if (!dn)
        return order_refuse(order, "DN is missing; for example %s", order->message->help.example);
    if (!order_fits(order, old != NULL, "line"))
        return false;
    if (old && order->operation == OPERATION_OUT)
        return remove_line(order, old);
    Label name = tn_label(dn);
    DnEntry entry = old ? *old
                        : (DnEntry){.dn = dn,
                                    .name = name.text,
                                    .alternate_on = ALTERNATE_ON_BUSY | ALTERNATE_ON_NIGHT,
                                    .dialable = true};
    const Value *tgn = order_value(order, "TGN"), *forward = order_value(order, "RCF"),
                *test = order_value(order, "TEST");
    if (!!tgn + !!forward + !!test > 1 || !(old || tgn || forward || test) ||
        (forward && !forward->number))
        return order_refuse(
            order, "a line has one of TGN (a PSAP), RCF (a number to forward to) and TEST");
    if (tgn || forward || test) {
        entry.kind = tgn ? DN_PSAP : forward ? DN_FORWARD : (DnKind)test->number;
        entry.forward_to = forward ? forward->number : tgn && entry.tgn ? entry.forward_to : 0;
        entry.tgn = tgn ? (Tgn)tgn->number : 0;
    }
    if (entry.kind != DN_PSAP &&
        (order_value(order, "CFBL") || order_value(order, "ALT") || order_value(order, "DIAL")))
        return order_refuse(order, "only a PSAP's number has CFBL, ALT and DIAL");
    entry.forward_to = order_number(order, "CFBL", entry.forward_to);
    entry.alternate_on = (unsigned)order_number(order, "ALT", entry.alternate_on);
    entry.dialable = order_number(order, "DIAL", entry.dialable);
    if (entry.kind == DN_PSAP && !check_psap_line(order, &entry))
        return false;
    /* A PSAP goes by its group's name, and a line that stops being one gives that name up. */
    if (entry.kind == DN_PSAP || (old && old->kind == DN_PSAP))
        entry.name =
            entry.kind == DN_PSAP ? order->tandem->office->groups[entry.tgn]->name : name.text;
    translators_put_dn(order->translators, &entry);
    return true;
}

const Message rc_line = {{"RC:LINE", "build, change or remove a PSAP's number or a special line",
                          "RC:LINE;CHG:DN police-b,CFBL police-a!"},
                         {{"DN", VALUE_DN, "the number, or its name"},
                          {"TGN", VALUE_TGN, "a PSAP's trunk group"},
                          {"CFBL", VALUE_DN, "its alternate, or NONE"},
                          {"ALT", VALUE_CHOICE, "when the alternate is used", alternate_keywords},
                          {"DIAL", VALUE_CHOICE, "it can be dialled", yes_or_no},
                          {"RCF", VALUE_DN, "where the line forwards to"},
                          {"TEST", VALUE_CHOICE, "a test line", test_line_names}},
                         change_line};

static bool remove_group(const Order *order, GroupSpec *spec)
{
    if (spec->trunks > 0)
        return order_refuse(order, "the group still has trunks; remove them with RC:TGMEM;OUT");
    for (guint i = 0; i < order->translators->dns->len; i++) {
        const DnEntry *entry = &g_array_index(order->translators->dns, DnEntry, i);
        if (entry->tgn == spec->tgn)
            return order_refuse(order, "%s still leads to the group; remove it with RC:LINE;OUT",
                                tn_label(entry->dn).text);
    }
    /* The far ends of its old trunks may still look at it. */
    g_ptr_array_add(order->terminal->retired, spec->name);
    g_ptr_array_add(order->terminal->retired, spec);
    order->tandem->office->groups[spec->tgn] = NULL;
    return true;
}

static bool read_incoming(const Order *order, GroupSpec *spec)
{
    IncomingSpec *in = &spec->in;
    const IncomingSpec old = *in;
    in->esco = (Esco)order_number(order, "ESCO", in->esco);
    in->signalling = (Signalling)order_number(order, "SIG", in->signalling);
    in->digits = (EmergencyDigits)order_number(order, "ECD", in->digits);
    if (order_value(order, "ANI") || order_value(order, "SUPV"))
        return order_refuse(order, "only a group to a PSAP has ANI and SUPV");
    if (!order->translators->escos[in->esco].assigned)
        return order_refuse(
            order, "an incoming group needs an ESCO that exists, and one to a PSAP needs DIR OUT");
    if (in->signalling == SIGNALLING_FGD &&
        (!order->translators->profile->enhanced_mf || in->digits != DIGITS_911))
        return order_refuse(order, "FGD needs the profile bellsouth-2005, and takes no ECD");
    /* Test codes and a message trunk's options belong to the signalling that they were built for.
     */
    if (in->signalling != old.signalling || in->digits != old.digits)
        *in = (IncomingSpec){in->esco, in->signalling, in->digits};
    return true;
}

static bool read_outgoing(const Order *order, GroupSpec *spec)
{
    spec->out.ani = (AniFormat)order_number(order, "ANI", spec->out.ani);
    spec->out.supervision = (Supervision)order_number(order, "SUPV", spec->out.supervision);
    if (order_value(order, "ESCO") || order_value(order, "SIG") || order_value(order, "ECD"))
        return order_refuse(order, "only an incoming group has ESCO, SIG and ECD");
    if ((spec->out.ani >= ANI_10_DIGIT && !order->translators->profile->enhanced_mf) ||
        (spec->out.kind == PSAP_RINGING && spec->out.ani != ANI_NO_DISPLAY))
        return order_refuse(order, "this PSAP or this generic program cannot have that ANI");
    return true;
}

static bool check_new_group(const Order *order, Tgn tgn, bool to_psap)
{
    const Value *name = order_value(order, "NAME");
    const Group *earlier = order->tandem->groups[tgn];
    if (earlier && earlier->trunks.spec->to_psap != to_psap)
        return order_refuse(order, "the circuits of TGN %u face the other way; choose another",
                            tgn);
    if (!to_psap)
        return true;
    return (name && !office_psap_named(order->tandem->office, name->name.text) &&
            !translators_dn_typed(order->translators, name->name.text)) ||
           order_refuse(order, "a group to a PSAP needs a NAME that nothing else has");
}

static bool change_group(const Order *order)
{
    Office *office = order->tandem->office;
    const Tgn tgn = (Tgn)order_number(order, "TGN", 0);
    GroupSpec *old = office->groups[tgn];
    if (!order_needs(order, "TGN") || !order_fits(order, old != NULL, "trunk group"))
        return false;
    if (old && order->operation == OPERATION_OUT)
        return remove_group(order, old);
    if (old && (order_value(order, "DIR") || order_value(order, "NAME")))
        return order_refuse(order,
                            "DIR and NAME are given when a group is built, and do not change");
    if (old && tandem_group(order->tandem, tgn)->meter.busy > 0)
        return order_refuse(order,
                            "some of its trunks are in use; make them busy with TRK:MB, and wait");
    GroupSpec spec = old ? *old : (GroupSpec){.to_psap = order_number(order, "DIR", false)};
    if (!(spec.to_psap ? read_outgoing : read_incoming)(order, &spec) ||
        (!old && !check_new_group(order, tgn, spec.to_psap)))
        return false;
    const Value *name = order_value(order, "NAME");
    GroupSpec *group =
        old ? old : office_add_group(office, tgn, spec.to_psap, name ? name->name.text : "");
    group->in = spec.in;
    group->out.ani = spec.out.ani;
    group->out.supervision = spec.out.supervision;
    switch_equip(order->tandem, tgn);
    return true;
}

const Message rc_tg = {
    {"RC:TG", "build, change or remove a trunk group", "RC:TG:TGN 206,DIR OUT,NAME sheriff!"},
    {{"TGN", VALUE_TGN, "its number"},
     {"DIR", VALUE_CHOICE, "from an end office, or to a PSAP", direction_names},
     {"NAME", VALUE_NAME, "of the end office or the PSAP"},
     {"ESCO", VALUE_ESCO, "an incoming group's ESCO"},
     {"SIG", VALUE_CHOICE, "its signalling", signalling_names},
     {"ECD", VALUE_CHOICE, "its emergency digits", emergency_digit_names},
     {"ANI", VALUE_CHOICE, "the digits sent to a PSAP", ani_format_names},
     {"SUPV", VALUE_CHOICE, "its supervision", supervision_names}},
    change_group};

static bool change_members(const Order *order)
{
    const Tgn tgn = (Tgn)order_number(order, "TGN", 0);
    GroupSpec *spec = order->tandem->office->groups[tgn];
    if (!spec)
        return order_refuse(order, "TGN must name a trunk group that exists; build one with RC:TG");
    if (order->operation == OPERATION_CHANGE && !order_needs(order, "QTY"))
        return false;
    const unsigned count = (unsigned)order_number(order, "QTY", 1);
    if (order->operation == OPERATION_OUT && count > spec->trunks)
        return order_refuse(order, "the group has only %u", spec->trunks);
    const unsigned size = order->operation == OPERATION_NEW   ? spec->trunks + count
                          : order->operation == OPERATION_OUT ? spec->trunks - count
                                                              : count;
    unsigned elsewhere = 0;
    for (guint i = 0; i < order->tandem->equipped->len; i++)
        elsewhere += ((const Group *)order->tandem->equipped->pdata[i])->allocated;
    if (size > MOST_TRUNKS_IN_GROUP ||
        (size > spec->trunks && elsewhere + size - spec->trunks > MOST_TRUNKS_IN_OFFICE))
        return order_refuse(order, "a group has at most %d trunks, and an office %d",
                            MOST_TRUNKS_IN_GROUP, MOST_TRUNKS_IN_OFFICE);
    for (unsigned member = size + 1; member <= spec->trunks; member++) {
        if (port_status(tandem_trunk(order->tandem, tgn, member)) == STATUS_BUSY)
            return order_refuse(order, "%u.%u is in use; make it busy with TRK:MB, and wait", tgn,
                                member);
    }
    spec->trunks = size;
    switch_equip(order->tandem, tgn);
    return true;
}

const Message rc_tgmem = {
    {"RC:TGMEM", "add trunks; ;OUT takes the highest away; ;CHG sets the size",
     "RC:TGMEM:TGN 201,QTY 2!"},
    {{"TGN", VALUE_TGN, "the group"},
     {"QTY", VALUE_WHOLE, "how many; one if left out", .highest = MOST_TRUNKS_IN_GROUP}},
    change_members};
