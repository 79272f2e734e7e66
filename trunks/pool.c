/* How ports take, await and give back service circuits. */
#include "trunks/protocol.h"

void port_take_circuit(Port *port, Pool *pool)
{
    port->circuit = pool;
    owner_measure(port, &pool->meter, true);
}

bool port_queue_for_circuit(Port *port, PoolId id)
{
    Pool *pool = &port->owner->pools[id];
    if (pool_bid(pool)) {
        port_take_circuit(port, pool);
        return true;
    }
    port->queued_on = pool;
    g_queue_push_tail_link(&pool->waiting, &port->queue_link);
    return false;
}

void pool_serve(Pool *pool)
{
    while (pool->waiting.head && pool_has_free(pool)) {
        Port *port = g_queue_pop_head_link(&pool->waiting)->data;
        port->queued_on = NULL;
        port_take_circuit(port, pool);
        port_dispatch(port, EVENT_CIRCUIT);
    }
}

void port_drop_circuit(Port *port)
{
    if (port->queued_on) {
        g_queue_unlink(&port->queued_on->waiting, &port->queue_link);
        port->queued_on = NULL;
    }
    Pool *pool = port->circuit;
    if (!pool)
        return;
    port->circuit = NULL;
    owner_measure(port, &pool->meter, false);
    pool_serve(pool);
}
