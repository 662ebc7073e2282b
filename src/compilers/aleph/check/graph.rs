//! Finding circles: among constants that depend on each other, and among rules that call each other.

/// A largest set of nodes that can all reach each other.
pub(super) struct Component {
    pub nodes: Vec<usize>,
    /// Its nodes can reach themselves. Otherwise there is only one.
    pub is_circle: bool,
}

/// The components of the graph in which node `n` leads to `edges[n]`. Each comes after all those
/// that it leads to. This is Tarjan's method, with a stack of its own in place of recursion.
pub(super) fn components(edges: &[Vec<usize>]) -> Vec<Component> {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    // For a node in `open`: the lowest place there, counted from 1, that it is known to reach.
    let mut lowest = vec![UNSEEN; edges.len()];
    let mut open = Vec::new();
    let mut components = Vec::new();
    for start in 0..edges.len() {
        // Each node being visited, with its place in `open` and the edges not yet followed.
        let mut path = Vec::new();
        let mut entering = (lowest[start] == UNSEEN).then_some(start);
        loop {
            if let Some(node) = entering.take() {
                open.push(node);
                lowest[node] = open.len();
                path.push((node, open.len(), edges[node].iter().peekable()));
            }
            let Some((node, place, remaining)) = path.last_mut() else {
                break;
            };
            match remaining.peek() {
                Some(&&next) if lowest[next] == UNSEEN => entering = Some(next),
                Some(&&next) => {
                    lowest[*node] = lowest[*node].min(lowest[next]);
                    remaining.next();
                }
                None => {
                    if lowest[*node] == *place {
                        let nodes = open.split_off(*place - 1);
                        nodes.iter().for_each(|&member| lowest[member] = DONE);
                        let is_circle = nodes.len() > 1 || edges[*node].contains(node);
                        components.push(Component { nodes, is_circle });
                    }
                    path.pop();
                }
            }
        }
    }
    components
}
